"""What an audit may be asked to cover."""

from apps.cards.trying.stand import placed_fund
from apps.grid.models import Substation
from apps.network.loading import model_around
from apps.network.models import MODEL_CHOICES, Fund, Source, Workbook


def source_choices() -> list[tuple[str, str]]:
    """An accepted workbook comes first."""
    found = MODEL_CHOICES[::-1] if Workbook.current() else MODEL_CHOICES[:1]
    return [(key, str(title)) for key, title in found]


def district_choices() -> list[tuple[str, str]]:
    names = Substation.objects.exclude(district="").order_by("district").values_list("district", flat=True)
    return [("", "— не выбран —"), *((name, name) for name in names.distinct())]


def stations_of(district: str) -> list[str]:
    return (
        list(Substation.objects.filter(district=district).values_list("name", flat=True)) if district else []
    )


def station_names() -> list[str]:
    """A fund's protections stand at the workbook's nodes, which need not be in the register."""
    names = set(Substation.objects.values_list("name", flat=True))
    if Fund.current():
        model = model_around(Source.WORKBOOK)
        names |= {model.network.node_name(end.node) for _, end in placed_fund(model).sets}
    return sorted(names)
