"""Files as a terminal's service program, or an administrator, would write them."""

from fractions import Fraction
from xml.sax.saxutils import quoteattr

from django.core.files.uploadedfile import SimpleUploadedFile

MENU_CSV = """Меню терминала Учебный-1
Раздел;Идентификатор;Наименование;Ед. изм.;Минимум;Максимум;Шаг;По умолчанию;Варианты;Коды;Пересчёт
МТЗ;101001;Работа МТЗ;;;;;введена;"выведена; введена";"1; 2";
;101002;Ток МТЗ;А;0,5;100;0,05;5;;;ток
;101003;Время МТЗ;с;0;20;0,01;;;;
АПВ;102001;Время АПВ;с;;;;0,125;;;
"""


def upload(content, name="terminal.xml"):
    return SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)


def setting(number, *values, options=(), **attributes):
    written = {"ID": f"7:{number}", "Name": f"Уставка {number}", **attributes}
    written |= {f"Value{group}": value for group, value in enumerate(values, 1)}
    items = "".join(f"<Item Value={quoteattr(option)}/>" for option in options)
    inner = f"<PossibleValues>{items}</PossibleValues>" if options else ""
    pairs = " ".join(f"{key}={quoteattr(str(value))}" for key, value in written.items())
    return f"<Setting {pairs}>{inner}</Setting>"


def configuration(*settings, rest=""):
    nodes = f'<Node Name="Уставки"><Node Name="Защита">{"".join(settings)}</Node></Node>'
    return f'<?xml version="1.0" encoding="utf-8"?><BE2704><Settings>{nodes}</Settings>{rest}</BE2704>'


RATINGS = {f"0502{number:02}" for number in range(1, 11)}
SIGNALS = ["[002001] Вход 1", "[300000] Логический сигнал '0'", "[300001] Логический сигнал '1'"]


def _element(tag, inner="", **attributes):
    pairs = "".join(f" {key}={quoteattr(str(value))}" for key, value in attributes.items())
    return f"<{tag}{pairs}>{inner}</{tag}>"


def _written(row, value, active_group):
    """Switches of the bay share one value; the rest hold the card's in the active group alone."""
    attributes, inner = {"ID": f"3:{row.maker_id}", "Name": f"[{row.maker_id}] {row.name}"}, ""
    if SIGNALS[-1] in row.options:
        attributes["PossibleValuesExpander"] = "Дискретные сигналы"
        return _element("Setting", **attributes, Value=SIGNALS.index(value) if value in SIGNALS else -1)
    if row.options:
        texts = [f"{code} - {text}" for code, text in zip(row.codes, row.options, strict=False)]
        inner = _element(
            "PossibleValues", "".join(_element("Item", Value=each) for each in texts or row.options)
        )
        value = row.options.index(value)
        if not row.codes:
            return _element("Setting", inner, **attributes, ValueType=7, Value=value)
        other = (value + 1) % len(row.options)
    else:
        other = value + 1
        attributes |= {"ValueType": 3, "Step": row.step, "Unit": row.unit.replace("с", "c")}
        if row.converts:
            attributes["Ratio"] = f"{float(Fraction(row.channel[0])):.7g}"
    values = {f"Value{group}": value if group == active_group else other for group in (1, 2, 3, 4)}
    return _element("Setting", inner, **attributes, **values)


def xml_of(card, active_group=2, **wrong):
    """What a БЭ2704 set by this card would export. `wrong` gives rows other secondary values or options."""
    ratings, nodes = [], []
    for group in card.groups:
        settings = []
        for row in group.rows:
            value = wrong.pop(row.key, row.secondary)
            if row.settable and row.maker_id in RATINGS:
                ratings.append(_element("Ratio", ID=f"3:{row.maker_id}", Unit=row.unit, Value=value))
            elif row.settable and row.maker_id:
                settings.append(_written(row, value, active_group))
        node = "".join(settings)
        for title in reversed(group.title.split(" / ")):
            node = _element("Node", node, Name=f"[000901] {title}")
        nodes.append(node)
    assert not wrong, f"the card has no rows {list(wrong)}"
    signals = "".join(_element("Item", ID=f"3:{each[1:7]}", Value=each) for each in SIGNALS)
    parts = [
        _element("Device", Series="БЭ2704", Version=400),
        _element("Ratios", "".join(ratings)),
        _element("Groups", ActiveGroup=active_group),
        _element("Expanders", _element("Expander", signals, Name="Дискретные сигналы")),
        _element("Settings", "".join(nodes)),
    ]
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + _element("Settings.E1", "".join(parts), FileVersion=1)
