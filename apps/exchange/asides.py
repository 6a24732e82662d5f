"""Rows of a printed table that are not its data: totals, signatures and notes."""

import re
from collections.abc import Sequence

from apps.core.letters import LOOK_ALIKES

TOTAL, SIGNATURE = "строка итогов пропущена", "строка с подписью пропущена"
NOTE, CAPTION = "примечание пропущено", "подзаголовок пропущен"
LONGEST_START = 200

# Matched against text whose Latin look-alikes were made Cyrillic.
_TOTAL_WORDS = "|".join(word.translate(LOOK_ALIKES) for word in ("subtotal", "grand total", "total"))
_TOTAL = re.compile(
    r"(?:итого|и т о г о|в том числе|в т\. ?ч\.)(?:[ :,].*)?"
    rf"|(?:всего|итог|{_TOTAL_WORDS})(?: по .*|(?: .*)?:.*|\.)?"
    r"|.+[ ,](?:итого?|всего):?"  # «Южный РЭС Итог» is how Excel names a subtotal
)
_COUNT = re.compile(r"всего[ ,].*")
_DUTY = re.compile(
    r"(?:(?:(?:главный|ведущий|старший) |(?:гл|вед|ст)\. ?)?инженер|начальник|заместитель|руководитель"
    r"|директор|исполнитель|(?:состав|провер|выполн|утверд|исполн)ила?|(?:разработ|рассчит|согласов)ала?"
    r"|согласовано|утверждаю|подпись)(?:[ :_].*)?|.*_{4}.*"
)
_SHORT_DUTY = re.compile(r"(?:нач|зам|исп|и\. ?о)\..*")  # needs a name, since «Нач. ток» is a setting
_PERSON = re.compile(r"[А-ЯЁ][а-яё-]+ [А-ЯЁ]\. ?[А-ЯЁ]\.|[А-ЯЁ]\. ?[А-ЯЁ]\. ?[А-ЯЁ][а-яё-]+")
_NOTE = re.compile(r"примечани[ея](?:[ :.].*)?|прим\..*|\*+ ?[^*].*")


def _folded(spelled: str) -> str:
    return spelled[:LONGEST_START].casefold().translate(LOOK_ALIKES)


def kind_of(texts: Sequence[str], names: Sequence[str]) -> str:
    """By a row's texts, and those of them that name its object. Empty for a row of data."""
    start, is_alone = _folded(texts[0]), len(texts) == 1
    if _TOTAL.fullmatch(start) or _COUNT.fullmatch(start):
        return TOTAL
    if any(_TOTAL.fullmatch(_folded(name)) for name in names if name != texts[0]):
        return TOTAL
    if (
        _DUTY.fullmatch(start)
        or (_SHORT_DUTY.fullmatch(start) and any(_PERSON.search(each[:LONGEST_START]) for each in texts))
        or (is_alone and _PERSON.fullmatch(texts[0]))
    ):
        return SIGNATURE
    return NOTE if _NOTE.fullmatch(start) and (is_alone or start[0] != "*") else ""
