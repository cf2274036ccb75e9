import math
from itertools import combinations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_coord import from_marked, to_marked, unmark
from spacy_coord.structure.candidates import NEVER, Junction, Link
from spacy_coord.structure.decoder import _steps, decode
from spacy_coord.structure.notation import NotationError, parse_marked

NESTED = "{[{[土地]若しくは[建物]}の貸付け]又は[資金の融通]}を行う。"


@pytest.mark.parametrize(
    "marked", [NESTED, "", "{[{[甲]及び[乙]}]その他の[者]}", r"\[別紙\]の{[\{A\}]と[B\\]}"]
)
def test_notation_goes_both_ways(marked):
    doc = from_marked(marked)
    assert (doc.text, to_marked(doc)) == (unmark(marked), marked)


@pytest.mark.parametrize(
    ("marked", "cause"),
    [
        ("{[甲]及び[乙]", "left open"),
        ("[甲]", "misplaced"),
        ("甲]}", "misplaced"),
        ("{[甲]}", "fewer than two"),
        ("{[]及び[乙]}", "empty"),
        ("{の[甲]と[乙]}", "before the first"),
        ("{[甲]と[乙]の}", "after the last"),
    ],
)
def test_malformed_notation_names_its_cause(marked, cause):
    with pytest.raises(NotationError, match=cause):
        parse_marked(marked)


def test_the_tree_can_be_walked():
    outer, inner = from_marked(NESTED)._.coordinations
    assert [span.text for span in outer.conjuncts] == ["土地若しくは建物の貸付け", "資金の融通"]
    assert (inner.span.text, inner.keys[0].text) == ("土地若しくは建物", "若しくは")
    assert (outer.parent, outer.children, outer.depth) == (None, [inner], 0)
    assert (inner.parent, inner.children, inner.depth) == (outer, [], 1)
    assert repr(inner) == "{[土地]若しくは[建物]}"


@pytest.mark.parametrize(
    ("marked", "kind", "category"),
    [
        ("{[甲]、[乙]および[丙]}", "and", "nominal"),
        ("{[止め]、又は[捨てる]}", "or", "predicate"),
        ("{[雪]その他の[災害]}", "example", "nominal"),
        ("{[甲]、[乙]}", "list", "nominal"),
        ("{[甲]や[乙]、[丙]}", "and", "nominal"),
        ("{[商標]及び／又は[意匠]}", "or", "nominal"),
    ],
)
def test_kind_and_category(marked, kind, category):
    (found,) = from_marked(marked)._.coordinations
    assert (found.kind, found.category) == (kind, category)


def test_a_token_has_the_conjuncts_of_its_innermost_coordination():
    found = {token.text: [span.text for span in token._.conjuncts] for token in from_marked(NESTED)}
    assert found["土地"] == ["建物"]
    assert found["若しくは"] == found["貸付け"] == ["資金の融通"]
    assert found["又は"] == found["行う"] == []


def test_a_loop_over_any_sentences_meets_each_coordination_once():
    doc = from_marked(NESTED)
    for cut in range(len(doc) + 1):
        met = doc[:cut]._.coordinations + doc[cut:]._.coordinations
        assert sorted(met, key=repr) == sorted(doc._.coordinations, key=repr)


@st.composite
def junctions(draw):
    """Words of one character, at even offsets, with a separator between each two."""
    n, logp = draw(st.integers(1, 4)), st.floats(-4, 0)
    found = []
    for i in range(n):
        key = draw(st.sampled_from(["、", "及び", "又は", "と"]))
        edges = st.tuples(st.integers(0, i), st.integers(i + 1, n))
        links = [
            Link(2 * a, 2 * b + 1, draw(logp))
            for a, b in draw(st.lists(edges, max_size=3, unique=True))
        ]
        leading = draw(logp) if key in "、と" else NEVER
        at = 2 * i + 1
        found.append(
            Junction(at, at + 1, at, at + 1, key, False, draw(logp) - 3, leading, draw(logp), links)
        )
    return found


def is_tree(steps):
    chains = []
    for step in steps:
        before = [
            c
            for c in chains
            if (c[-1].junction.end, c[-1].link.end) == (step.link.start, step.junction.start)
        ]
        if before and before[0][-1].precedes(step):
            before[0].append(step)
        else:
            chains.append([step])
    conjuncts = [
        [(c[0].link.start, c[0].junction.start)] + [(s.junction.end, s.link.end) for s in c]
        for c in chains
    ]

    def inside(a, b):
        return any(start <= a[0][0] and a[-1][1] <= end for start, end in b)

    apart = (
        a[-1][1] <= b[0][0] or b[-1][1] <= a[0][0] or inside(a, b) or inside(b, a)
        for a, b in combinations(conjuncts, 2)
    )
    return all(apart) and not any(chain[-1].leading for chain in chains)


@given(junctions())
def test_the_decoder_finds_the_best_tree(found):
    choices = (
        [s for s in choice if s] for choice in product(*([None, *_steps(j, ())] for j in found))
    )
    best = max(sum(step.gain for step in steps) for steps in choices if is_tree(steps))
    tree = decode(found)
    assert math.isclose(tree.gain, best, abs_tol=1e-5)
    assert is_tree(
        sorted((step for chain in tree.chains for step in chain), key=lambda s: s.junction.start)
    )
