from spacy.tokens import Doc
from .detector import component
from .japanese import tokenizer
from .training import corpus, scorers
from .structure.coordination import *
Doc.set_extension("coordinations",getter=doc_coordinations,force=True)
