"""Numbers of provisions: as they are cited (第三条第二項), and as they open a line."""

import re

# Matsuyama 3.3.5: these match only themselves, and 同, 前 or 次 stands for a run of them.
UNITS = frozenset("第条項号")
ANAPHORS = frozenset("同前次")

NUMBER = r"[〇一二三四五六七八九十百千\d]+"
# A number opens a provision if a space or a caption follows, and the sentence does not go on.
_GOES_ON = "[のにをは、，]|から|及び|および|又は|または|並びに|若しくは|第"
_GAP = rf"(?=[\s（(【]|$)(?![（(][^）)]*[）)](?:{_GOES_ON}))"
HEADING = re.compile(rf"(?:第{NUMBER}[編章節款目](?:の{NUMBER})*|附\s*則|付\s*則){_GAP}")
ANNEX = re.compile(rf"(?P<name>別[紙表添]\s?第?(?:{NUMBER})?){_GAP}")
CAPTION = re.compile(r"[（(【〔][^。．（）()]{2,40}(?<![むくるう])[）)】〕]$")
ARTICLE = re.compile(
    rf"[【〔]?(?P<number>第\s?{NUMBER}\s?条(?:の{NUMBER})*)(?:[】〕：:.．](?!\d|{_GOES_ON})|{_GAP})"
)
MARKDOWN_HEADING = re.compile(r"#{1,6}\s[^。]*$|\*\*第[^。*]+\*\*$")
PARAGRAPH = re.compile(r"第?(?P<number>\d{1,3})(?:[.．](?!\d)|項?(?=\s))")
ITEM = re.compile(
    rf"(?P<number>[一二三四五六七八九十百]+(?:の{NUMBER})*)(?=\s)"
    rf"|[（(]?(?P<bracketed>{NUMBER})[）)]|(?P<circled>[①-⑳⑴-⒇])"
)
SUBITEM = re.compile(
    r"(?![a-z] [a-zA-Z])"  # An English sentence: a dog slept.
    r"(?P<number>[ァ-ンｱ-ﾝa-zａ-ｚ])(?:[.．)）]|(?=\s))|[（(](?P<bracketed>[ァ-ンa-zａ-ｚ]+)[）)]"
)
BULLET = re.compile(r"[・･•●○■□◆◇※]|[-*](?=\s)|\d+(?:[.．-]\d+)+[.．]?(?=\s)")
MARKERS = (MARKDOWN_HEADING, HEADING, ANNEX, ARTICLE, PARAGRAPH, ITEM, SUBITEM, BULLET)

_DIGITS = "〇一二三四五六七八九"


def is_title(text: str) -> bool:
    """Whether what follows an article's number is its title, and not its text."""
    return len(text) < 16 and not re.search("[。．]|[^又くた]は", text)


def kanji(number: int) -> str:
    """Spell a number below 10,000 as statutes do: 215 is 二百十五."""
    if not 0 < number < 10_000:
        return str(number)
    spelled = ""
    for size, unit in ((1000, "千"), (100, "百"), (10, "十"), (1, "")):
        digit, number = divmod(number, size)
        if digit:
            spelled += ("" if digit == 1 and unit else _DIGITS[digit]) + unit
    return spelled


def cite(number: str, unit: str) -> str:
    """Cite a numbered part: ("3の2", "号") is 第三号の二."""
    first, *branches = (
        kanji(int(part)) if part.isdecimal() and len(part) < 5 else part
        for part in re.split("[のノ_]", number)
    )
    return "の".join([f"第{first}{unit}", *branches])
