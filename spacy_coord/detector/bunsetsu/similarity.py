"""The similarity of two bunsetsu, in the points of section 2.4."""

from os.path import commonprefix

from ...japanese.similarity import similarity
from .keys import Bunsetsu

_MOST = 10  # For each of spelling and meaning.


def content_points(a: Bunsetsu, b: Bunsetsu) -> int:
    """Rules 1, 2 and 4: everything but the particles."""
    if _part_of_speech(a) != _part_of_speech(b):
        return 2 * (a.key == "predicate" and b.is_predicate)
    points = 2 + 3 * (
        a.is_predicate and b.is_predicate and all("サ変" in x.head.tag for x in (a, b))
    )
    if not a.is_predicate:
        if not _share_a_tag(a, b):
            return points
        points += 2
    if a.head.norm == b.head.norm:
        return points + _MOST
    texts = ["".join(word.text for word in unit.content) for unit in (a, b)]
    shared = max(len(commonprefix(texts)), len(commonprefix([text[::-1] for text in texts])))
    # The thesaurus gives 2 points a digit of its code. Here a digit is a tenth of similarity.
    digits = int(max((similarity(a.head, b.head) or 0) - 0.45, 0) * 10)
    return points + min(2 * shared, _MOST) + min(2 * digits, _MOST)


def points(a: Bunsetsu, b: Bunsetsu) -> int:
    """With rule 3: each particle that they share, counted from the end."""
    own = content_points(a, b)
    return own and own + 3 * len(commonprefix([a.particles[::-1], b.particles[::-1]]))


def _part_of_speech(unit: Bunsetsu) -> str:
    if unit.head.is_noun:
        return "動詞" if unit.is_predicate and "サ変" in unit.head.tag else "名詞"
    return unit.head.pos


def _share_a_tag(a: Bunsetsu, b: Bunsetsu) -> bool:
    """In a compound, a suffix or the noun before it will do. The first two levels count."""
    tags = [
        {word.tag[:7] for word in unit.content[-1 - (unit.head.pos == "接尾辞") :]}
        for unit in (a, b)
    ]
    return bool(tags[0] & tags[1])
