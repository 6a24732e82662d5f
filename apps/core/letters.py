"""No Django here: the fault commands read workbooks without it."""

import re

LOOK_ALIKES = str.maketrans("abcehkmoptxyё’′∆", "авсенкмортхуе''δ")  # applied after case folding
# What a search takes for the same sign, after case folding. static/js/app.js has a copy.
SEARCHED_AS = dict(zip("abcehkmoptxy–—−‑", "авсенкмортху----", strict=True))


def alike(name: str) -> str:
    """The same for names that differ only in case, alphabet, spaces, quotes or the length of a dash."""
    folded = re.sub('[«»“”„"]', "", name).casefold().translate(LOOK_ALIKES)
    # A space between digits stays: «ТН 1 10 кВ» is not «ТН 110 кВ».
    return re.sub("[–—−‑]", "-", re.sub(r"(?<!\d) | (?!\d)", "", " ".join(folded.split())))


def without_zero_fraction(spelled: str) -> str:
    """Spreadsheets and scripts write the key 5 as «5.0» or «5,00»."""
    return re.sub(r"^(\d+)[.,]0+$", r"\1", spelled)
