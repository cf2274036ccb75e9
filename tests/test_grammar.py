from functools import cache
from itertools import islice, product

import nltk
import pytest
import spacy
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from spacy.tokens import Doc

from spacy_coord import (
    Costs,
    Grammar,
    GrammarError,
    IncrementalParser,
    SentenceSkipped,
    SkipParser,
    to_marked,
)

KUSAKABE = """
S1 -> NP VP | VP
NP -> 'I' | 'tennis' | 'a' 'glass' | NP PP | 'water'
VP -> 'played' NP | 'drank' NP
PP -> 'of' NP
"""
KATO = """
s -> np vp
np -> pron | det n | gi pp | n
vp -> vt s | vi pp | be adj
pp -> p np
pron -> 'I'
det -> 'the'
n -> 'train'
gi -> 'going'
p -> 'by'
vt -> 'think'
vi -> 'think'
be -> 'is'
adj -> 'best'
"""


def repaired(grammar, words, costs=None, **settings):
    parser = IncrementalParser(Grammar(grammar), costs, **settings)
    for word in words:
        parser.feed(word)
    return parser.finish()


@pytest.fixture
def pipeline(tmp_path):
    def make(factory, grammar=None, lang="en", **config):
        if grammar:
            (tmp_path / "grammar.cfg").write_text(grammar, "utf-8")
            config["grammar"] = str(tmp_path / "grammar.cfg")
        nlp = spacy.blank(lang)
        nlp.add_pipe(factory, config=config)
        return nlp

    return make


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("S -> 'a'\nS 'b'", ":2: a rule is one category"),
        ("S -> 'a", ":1: a quote is left open"),
        ("S -> A\n\nA -> b", ":3: b has no rule"),
        ("S -> 'a' ; 'b'", ":1: unexpected ';'"),
        ("S -> S 'a'", ":1: S can never be rewritten"),
        ("# nothing", ":1: the grammar has no rule"),
    ],
)
def test_a_faulty_grammar_is_named_by_line(text, fault):
    with pytest.raises(GrammarError, match=f"mine.cfg{fault}"):
        Grammar(text, "mine.cfg")


def test_cycles_and_empty_rules():
    grammar = "S -> A E | S\nA -> B | 'x'\nB -> A | 'x'\nE -> 'y' |"
    trees = {"(S (A x))", "(S (A (B x)))"}
    assert {str(parse.tree) for parse in repaired(grammar, ["x"])} == trees
    assert {str(parse.tree) for parse in SkipParser(Grammar(grammar)).parse(["x"])} == trees


def test_kusakabes_example(pipeline):
    doc = pipeline("coord_skip_parser", KUSAKABE)("I played tennis and drank a glass of water.")
    best, *others = doc[:]._.skip_parses
    assert best.readings == ["I played tennis", "I drank a glass of water"]
    assert ["I played tennis", "drank a glass of water"] in [parse.readings for parse in others]
    assert to_marked(doc) == "I {[played tennis] and [drank a glass of water]}."


@pytest.mark.parametrize(
    ("lang", "marked"),
    [
        ("en", "She {[bought {[tea], [coffee], and [milk]}] or [ate bread]}."),
        ("en", "{[The dog] and [the cat]} slept. He {[read] and [wrote]}."),
        ("ja", "母が{[本]、[雑誌]又は[新聞]}を読む。"),
    ],
)
def test_the_default_grammars_find_coordinations(pipeline, lang, marked):
    assert (
        to_marked(
            pipeline("coord_skip_parser", lang=lang)(
                marked.translate(dict.fromkeys(map(ord, "{}[]")))
            )
        )
        == marked
    )


def test_a_long_list_has_one_parse(pipeline):
    doc = pipeline("coord_skip_parser", "S -> 'go' N\nN -> 'x'")("go " + " and ".join("x" * 40))
    assert (len(doc[:]._.skip_parses), len(doc._.coordinations[0].conjuncts)) == (1, 40)


def test_noise_is_skipped_anywhere(pipeline):
    nlp = pipeline("coord_skip_parser", KUSAKABE, coordinators=["plus"])
    parse = nlp("um I played played tennis plus er water of")[:]._.skip_parses[0]
    assert (parse.readings, len(parse.skipped)) == (["I played tennis", "I played water"], 4)


def test_katos_example(pipeline):
    doc = pipeline("coord_incremental_parser", KATO)("I think by train is best.")
    parses = doc[:]._.repaired_parses
    assert sorted((parse.cost, *parse.repairs) for parse in parses) == [
        (1, ("extra", 2, "by", None)),
        (1, ("missing", 2, None, "gi")),
        (1, ("wrong", 2, "by", "det")),
    ]


def test_partial_trees_after_each_word():
    parser = IncrementalParser(Grammar(KATO))
    assert [str(parse.tree) for parse in parser.partial_parses()] == ["(s ?)"]
    parser.feed("I")
    parser.feed("think")
    assert {str(parse.tree) for parse in parser.partial_parses()} == {
        "(s (np (pron I)) (vp (vt think) (s ?)))",
        "(s (np (pron I)) (vp (vi think) (pp ?)))",
    }


def test_any_one_error_costs_at_most_one():
    words = ["I", "think", "going", "by", "train", "is", "best"]
    for i, new, gone in product(
        range(len(words) + 1), [[], ["zzz"], *([word] for word in words)], [0, 1]
    ):
        assert next(repaired(KATO, words[:i] + new + words[i + gone :])).cost <= 1


def test_costs_and_slack():
    parses = list(
        repaired(KATO, ["I", "think", "by", "train", "is", "best"], Costs(extra=0.5), slack=0.5)
    )
    assert [parse.cost for parse in parses] == sorted(parse.cost for parse in parses)
    assert (parses[0].cost, parses[0].repairs[0].kind, parses[-1].cost) == (0.5, "extra", 1)


@pytest.mark.parametrize(
    ("factory", "attribute"),
    [("coord_skip_parser", "skip_parses"), ("coord_incremental_parser", "repaired_parses")],
)
def test_the_grammar_and_the_parses_are_saved(pipeline, factory, attribute, tmp_path):
    nlp = pipeline(factory, "S -> 'pos:NOUN' 'tag:助詞' 'tag:動詞-一般'", "ja", max_words=5)
    nlp.to_disk(tmp_path / "saved")
    (tmp_path / "grammar.cfg").unlink()
    with pytest.warns(SentenceSkipped, match="max_words is 5"):
        doc = spacy.load(tmp_path / "saved")("猫が魚を三匹も食べる。犬が走る。")
    (parse,) = Doc(doc.vocab).from_bytes(doc.to_bytes())[:]._.get(attribute)
    assert str(parse.tree) == "(S 犬 が 走る)"


def test_astronomically_many_trees_are_unpacked_lazily():
    grammar, words = "S -> S S | 'a'", ["a"] * 40
    for parses in (repaired(grammar, words), SkipParser(Grammar(grammar)).parse(words)):
        assert len({str(parse.tree) for parse in islice(parses, 5)}) == 5


@st.composite
def grammars(draw):
    """Unary rules lead only down the alphabet: NLTK has its own idea of a cycle's trees."""
    lines = []
    for i, left in enumerate("SAB"):
        unary = st.sampled_from(["'a'", "'b'", *"SAB"[i + 1 :]])
        longer = st.lists(st.sampled_from(["'a'", "'b'", *"SAB"]), min_size=2, max_size=3).map(
            " ".join
        )
        lines.append(
            f"{left} -> "
            + " | ".join(draw(st.lists(unary | longer, min_size=1, max_size=3, unique=True)))
        )
    try:
        Grammar("\n".join(lines))
    except GrammarError:
        assume(False)
    return "\n".join(lines)


def nltk_trees(grammar, words):
    try:
        return sorted(
            tree.pformat(10**6)
            for tree in nltk.ChartParser(nltk.CFG.fromstring(grammar)).parse(words)
        )
    except ValueError:  # The grammar lacks one of the words.
        return []


def language(grammar, longest):
    """Every sentence up to this length, by brute force."""
    rules, strings = Grammar(grammar).rules[1:], {"'a": {"a"}, "'b": {"b"}}
    for _ in range(3 * longest):
        for left, right in rules:
            found = {""}
            for symbol in right:
                found = {
                    x + y for x in found for y in strings.get(symbol, ()) if len(x + y) <= longest
                }
            strings[left] = strings.get(left, set()) | found
    return strings["S"]


@cache
def edit_distance(a, b):
    if not a or not b:
        return len(a + b)
    return min(
        edit_distance(a[1:], b) + 1,
        edit_distance(a, b[1:]) + 1,
        edit_distance(a[1:], b[1:]) + (a[0] != b[0]),
    )


@settings(max_examples=120)
@given(grammars(), st.data())
def test_clean_parses_are_those_of_nltk(grammar, data):
    words = list(data.draw(st.sampled_from([*sorted(language(grammar, 5), reverse=True), "ab"])))
    trees = nltk_trees(grammar, words)
    assert (
        sorted(
            str(p.tree)
            for p in islice(SkipParser(Grammar(grammar)).parse(words), 5_000)
            if not p.skipped
        )
        == trees
    )
    assert (
        sorted(str(p.tree) for p in islice(repaired(grammar, words), 5_000) if not p.cost) == trees
    )


@settings(max_examples=150)
@given(grammars(), st.text("abz", max_size=4), st.booleans())
def test_repairs_and_skips_are_the_fewest(grammar, text, tests):
    sentences = language(grammar, 8)
    assume(sentences and min(map(len, sentences)) <= 4)
    best = next(repaired(grammar, text, reachability=tests, connectability=tests, pruning=tests))
    assert (
        best.cost
        == len(best.repairs)
        == min(edit_distance(text, sentence) for sentence in sentences)
    )
    skips = [len(text) - len(s) for s in sentences if edit_distance(text, s) == len(text) - len(s)]
    assert [len(p.skipped) for p in islice(SkipParser(Grammar(grammar)).parse(text), 1)] == sorted(
        skips
    )[:1]
