from spacy.tokens import Doc
from .detector import component
from .japanese import tokenizer
from .training import corpus, scorers
from .structure.coordination import *
Doc.set_extension("coordinations",getter=doc_coordinations,force=True)
from .hierarchy import component as _h
from .pipeline import load
from .structure.issue import drafting_issues
Doc.set_extension("drafting_issues",getter=drafting_issues,force=True)
from .pointwise import component as _p, networks as _n
from .structure.dependency import *
from spacy.tokens import Token
Token.set_extension("word_head",getter=word_head,force=True)
Token.set_extension("word_head_score",getter=word_head_score,force=True)
