"""Keys: the words and marks that can join conjuncts."""

import re
from typing import Literal

Kind = Literal["and", "or", "example", "list"]

OYOBI, NARABINI, MATAWA, MOSHIKUWA = "及び", "並びに", "又は", "若しくは"
SONOTA, AND_OR, COMMA = "その他", "及び/又は", "、"

# A conjunction closes its list: only the same conjunction again can lengthen it.
CONJUNCTIONS: dict[str, Kind] = {
    OYOBI: "and",
    NARABINI: "and",
    MATAWA: "or",
    MOSHIKUWA: "or",
    "あるいは": "or",
    "かつ": "and",
    AND_OR: "or",
    SONOTA: "example",
}
# These join conjuncts only some of the time, and may stand anywhere in a list.
PARTICLES: dict[str, Kind] = {
    **dict.fromkeys(
        ["と", "や", "とか", "やら", "だの", "も", "たり", "だり", "し", "て", "で"], "and"
    ),
    "か": "or",
}
MARKS: dict[str, Kind] = {COMMA: "list", "・": "list", "/": "list", "&": "and"}
# Keys that only the bunsetsu method has.
_OTHERS: dict[str, Kind] = {"ないし": "or", "なり": "or", "そして": "and"}
KINDS = CONJUNCTIONS | PARTICLES | MARKS | _OTHERS

# Between these and a comma, the comma is the key: the particle is a predicate's own ending.
ENDINGS = frozenset(["も", "たり", "だり", "し", "て", "で"])
# After と, these compare or accompany: 兄と一緒, 去年と同様.
NOT_JOINED = frozenset(
    ["一緒", "同様", "同一", "同時", "同等", "同じ", "共", "とも", "別", "反対", "逆"]
)
# What the labelling guide marks in statutes.
LEGAL_KEYS = frozenset([*CONJUNCTIONS, "と", "や"])

# In 全国に及び、 it is a verb.
CONJUNCTION = re.compile(
    "及び ?[/・] ?又は|又は ?[/・] ?及び|"
    "(?<!に)及び|及び(?!、)|並びに|又は|若しくは|あるいは|かつ|その他の?"
)


def conjunction_key(text: str) -> str:
    """Return the key for a match of `CONJUNCTION`."""
    if text in CONJUNCTIONS:
        return text
    return SONOTA if text.startswith(SONOTA) else AND_OR
