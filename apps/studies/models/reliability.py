from collections.abc import Iterator
from typing import Any

from django.core.validators import MaxValueValidator
from django.db import models

from apps.calc.result import split_options
from apps.core.fields import QuantityField
from apps.core.records import Problem, fold
from apps.grid.models import Equipment, Line
from apps.grid.models.base import optional_link
from apps.studies.models.base import Study

MOST_RECLOSERS = 10
MONEY_RUB = (0, 1e11)
HOURS_PER_YEAR = 8760


def _reclosing(title: str, default: int) -> Any:
    choices = [(0, "нет"), (1, "однократное"), (2, "двукратное")]
    return models.PositiveSmallIntegerField(title, choices=choices, default=default)


class Feeder(Study):
    slug = "feeders"
    fieldsets = {
        "До реконструкции": ["head", "outages_per_year", "outage_hours", "reclosing"],
        "Поиск мест для реклоузеров": ["most_reclosers", "planned_reclosing"],
        "Стоимость: для ARIE и RDCO": [
            *("recloser_cost_rub", "yearly_cost_rub", "depreciation_percent", "upkeep_percent"),
            *("mean_load_kw", "energy_cost_rub_per_kwh"),
        ],
    }

    head = models.CharField(
        "узел питания",
        max_length=60,
        help_text="Где стоит головной выключатель; так же он назван в участках.",
    )
    outages_per_year = QuantityField("число аварийных отключений", "n_откл", "откл./год", (0, 10_000))
    outage_hours = QuantityField("общее время перерывов питания", "T_пер", "ч/год", (0, HOURS_PER_YEAR))
    reclosing = _reclosing("АПВ до реконструкции", 0)
    most_reclosers = models.PositiveSmallIntegerField(
        "наибольшее число новых реклоузеров",
        default=5,
        validators=[MaxValueValidator(MOST_RECLOSERS)],
        help_text="Места подбираются для каждого числа от 1 до этого; 0 — не искать.",
    )
    planned_reclosing = _reclosing("АПВ при поиске мест", 2)
    recloser_cost_rub = QuantityField(
        "стоимость реклоузера с монтажом", "C_рекл", "руб.", (1, MONEY_RUB[1]), optional=True
    )
    yearly_cost_rub = QuantityField(
        "амортизация и эксплуатация существующей сети", "И_0", "руб./год", MONEY_RUB, optional=True
    )
    depreciation_percent = QuantityField(
        "амортизация нового оборудования", "α_ам", "%/год", (0, 100), default=4
    )
    upkeep_percent = QuantityField("эксплуатация нового оборудования", "α_экс", "%/год", (0, 100), default=1)
    mean_load_kw = QuantityField("средняя нагрузка фидера", "P_ср", "кВт", (0.1, 100_000), optional=True)
    energy_cost_rub_per_kwh = QuantityField(
        "стоимость недоотпущенной электроэнергии", "c_ЭЭ", "руб./(кВт·ч)", (0.01, 100_000), optional=True
    )

    class Meta(Study.Meta):
        verbose_name = "надёжность фидера"
        verbose_name_plural = "надёжность фидеров"

    def parts(self) -> list[Equipment]:
        return [*self.sections.all(), *self.variants.all()]

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        if not self.outages_per_year:
            yield (
                "outages_per_year",
                "Без отключений не определить ни частоту повреждений, ни время восстановления. "
                "Возьмите среднее за несколько лет или данные похожего фидера.",
            )
        elif not self.outage_hours:
            yield "outage_hours", "Отключения были, значит, время перерывов больше нуля."


class FeederPart(Equipment):
    owner_field = "feeder"
    feeder: Any

    class Meta:
        abstract = True
        ordering = ["feeder__name", "id"]
        constraints = [models.UniqueConstraint(fields=["feeder", "name"], name="%(class)s_name")]

    def wholes(self) -> list[Equipment]:
        return [self.feeder]


class FeederSection(FeederPart):
    slug = "feeder-sections"

    feeder = models.ForeignKey(Feeder, models.CASCADE, related_name="sections", verbose_name="фидер")
    start = models.CharField("от узла", max_length=60, help_text="Опора, ТП или узел питания.")
    end = models.CharField("до узла", max_length=60)
    length_km = QuantityField("длина", "l", "км", (0.001, 500), optional=True)
    line = optional_link(Line, "линия реестра", "Вместо длины, если участок есть в реестре.")
    consumers = models.PositiveIntegerField("потребителей", validators=[MaxValueValidator(1_000_000)])
    has_recloser = models.BooleanField(
        "реклоузер", default=False, help_text="Уже стоит в начале участка, со стороны питания."
    )
    has_back_feed = models.BooleanField(
        "резерв", default=False, help_text="В конце участка уже есть сетевой АВР от другого источника."
    )

    class Meta(FeederPart.Meta):
        verbose_name = "участок фидера"
        verbose_name_plural = "участки фидера"

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        if ";" in self.name:
            yield "name", "Уберите точку с запятой: ею разделяются участки в вариантах."
        if fold(self.start) == fold(self.end):
            yield "end", "Участок начинается и кончается в одном узле."
        if (self.length_km is None) == (self.line is None):
            yield "length_km", "Задайте что-то одно: длину или линию реестра."


class FeederVariant(FeederPart):
    slug = "feeder-variants"

    feeder = models.ForeignKey(Feeder, models.CASCADE, related_name="variants", verbose_name="фидер")
    reclosers = models.CharField(
        "новые реклоузеры",
        max_length=1000,
        blank=True,
        help_text="Участки, в начале которых они ставятся, через точку с запятой.",
    )
    back_feeds = models.CharField(
        "новый резерв",
        max_length=1000,
        blank=True,
        help_text="Участки, в конце которых ставится реклоузер с АВР, через точку с запятой.",
    )
    reclosing = _reclosing("АПВ", 2)
    other_cost_rub = QuantityField(
        "прочие инвестиции",
        "C_пр",
        "руб.",
        MONEY_RUB,
        default=0,
        help_text="Сверх реклоузеров: перемычка, АПВ головного выключателя, связь.",
    )

    class Meta(FeederPart.Meta):
        verbose_name = "вариант реконструкции"
        verbose_name_plural = "варианты реконструкции"

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        yield from self.section_problems()

    def section_problems(self) -> Iterator[Problem]:
        sections = {section.name: section for section in self.feeder.sections.all()}
        for field, flag in (("reclosers", "has_recloser"), ("back_feeds", "has_back_feed")):
            names = self.named(field)
            for name in dict.fromkeys(names):
                if name not in sections:
                    yield field, f"У фидера нет участка «{name}»."
                elif getattr(sections[name], flag):
                    yield field, f"На участке «{name}» такой аппарат уже стоит."
                elif names.count(name) > 1:
                    yield field, f"Участок «{name}» назван дважды."

    def named(self, field: str) -> list[str]:
        return [" ".join(name.split()) for name in split_options(getattr(self, field)) if name]
