"""A terminal's menu, read from a YAML file. docs/adding-a-terminal.md describes the format."""

from collections import Counter
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Literal, Self

import yaml
from pydantic import BaseModel, ConfigDict, model_validator

from apps.calc.element_rules import (
    BadElement,
    Declared,
    ElementRule,
    UntriedRule,
    declared_by,
    reference_problems,
)
from apps.calc.functions import Provision
from apps.calc.result import Card, split_options

# Taken where no source states the step; the blank then marks the row.
ASSUMED_STEPS = {"А": Decimal("0.001"), "°": Decimal(1)}
ASSUMED_STEP = Decimal("0.01")


class _Data(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class MenuRow(_Data):
    key: str
    name: str
    id: str = ""  # the maker's identifier
    maker_id: str = ""  # the same, learnt after the row was released: programs know that row by its old `id`
    symbol: str = ""
    unit: str = ""
    range: tuple[Decimal, Decimal] | None = None
    least: Decimal | None = None  # the bottom of a range whose top no source gives; `range` replaces it
    step: Decimal | None = None
    scales: Literal["times_rated", "per_rated"] | None = None  # the range is in Iном, or in 1/Iном
    channel: str = ""  # whose ratio turns secondary into primary: I, U, Z, or one that the method adds
    entered_in: Literal["primary", "secondary"] = "secondary"
    default: Decimal | None = None  # at the menu's default_rated_a
    default_primary: Decimal | None = None  # as the maker prints it, for the maker's default ratios
    recommended: tuple[Decimal, Decimal] | None = None
    options: list[str] = []
    codes: list[int] = []  # of the options, where the source gives them
    default_option: str = ""
    off_option: str = ""  # of a function's switch with no default: it stands here until somebody sets it
    multiple: bool = False  # a row of a matrix: any set of the options, joined by «; », or «нет»
    unconfirmed: bool = False  # no source states this name, range or default
    fixed: bool = False  # shown for reference; the terminal does not let it change
    optional: bool = False  # no protection depends on it: with no value it is unused
    virtual: bool = False  # a switch of the blank alone, which the terminal's own rows follow
    used_when: dict[str, list[str]] = {}  # key of a switch: its options that put this row to use
    used_when_any: dict[str, list[str]] = {}  # likewise, but one of these switches is enough
    remark: str = ""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if any(option and not self.allows(option) for option in (self.default_option, self.off_option)):
            raise ValueError(f"{self.key}: the default is not among the options")
        if self.codes and len(self.codes) != len(self.options):
            raise ValueError(f"{self.key}: each option needs one code")
        if self.range and self.range[0] > self.range[1]:
            raise ValueError(f"{self.key}: the range is reversed")
        if self.step is not None and self.step <= 0:
            raise ValueError(f"{self.key}: the step is not positive")
        if self.scales and not self.channel:
            raise ValueError(f"{self.key}: a range that scales with the rated current needs a channel")
        if self.fixed and self.default is None:
            raise ValueError(f"{self.key}: a fixed row needs its value")
        return self

    def allows(self, text: str) -> bool:
        return bool(text) and set(split_options(text) if self.multiple else [text]) <= set(self.options)

    @property
    def identifier(self) -> str:
        """As the terminal and the blank show it."""
        return self.maker_id or self.id

    @property
    def effective_step(self) -> Decimal:
        return self.step or ASSUMED_STEPS.get(self.unit, ASSUMED_STEP)

    @property
    def assumed(self) -> bool:
        lacks_grid = not (self.options or self.fixed) and (self.range is None or self.step is None)
        return lacks_grid or self.unconfirmed


class MenuGroup(_Data):
    title: str
    table: str = ""  # where the source prints these rows
    remark: str = ""
    used_when: dict[str, list[str]] = {}
    rows: list[MenuRow]

    @model_validator(mode="after")
    def _a_matrix_stands_alone(self) -> Self:
        if len({tuple(row.options) if row.multiple else None for row in self.rows}) != 1:
            raise ValueError(f"{self.title}: the rows of a matrix share their options and admit no others")
        return self


class Menu(_Data):
    key: str
    title: str
    version: int
    source: str
    notice: str = ""  # printed on the blank: what of the terminal's menu this covers
    default_rated_a: Decimal = Decimal(5)
    corrects: int = 1  # of a department's correction: the version of the built-in menu that it started from
    provides: list[Provision] = []
    elements: list[ElementRule] = []
    untried: list[UntriedRule] = []
    groups: list[MenuGroup]

    def declared(self, card: Card) -> Declared:
        return declared_by(self.elements, self.untried, card)

    @cached_property
    def rows(self) -> dict[str, MenuRow]:
        return {row.key: row for group in self.groups for row in group.rows}

    @model_validator(mode="after")
    def _references_resolve(self) -> Self:
        rows = [row for group in self.groups for row in group.rows]
        names = Counter(name for row in rows for name in (row.key, *{row.id, row.maker_id}) if name)
        if repeated := {name for name, count in names.items() if count > 1}:
            raise ValueError(f"repeated keys or identifiers: {sorted(repeated)}")
        rules = [rule for row in rows for rule in (row.used_when, row.used_when_any)]
        for rule in [group.used_when for group in self.groups] + rules:
            for key, options in rule.items():
                if key not in self.rows or not set(options) <= set(self.rows[key].options):
                    raise ValueError(f"used_when names an unknown switch or option: {key} {options}")
        for each in self.provides:
            if each.row not in self.rows or each.option not in ("", *self.rows[each.row].options):
                raise ValueError(f"provides names an unknown row or option: {each.row} {each.option}")
            if any(key not in self.rows or self.rows[key].unit != "с" for key in each.delays or ()):
                raise ValueError(f"provides names a delay that is not a row in seconds: {each.delays}")
        choices = {key: row.options for key, row in self.rows.items()}
        for problem in reference_problems(self.elements, self.untried, choices):
            raise BadElement(problem)
        return self

    @cached_property
    def switches(self) -> dict[str, dict[str, list[str]]]:
        return {row.key: group.used_when | row.used_when for group in self.groups for row in group.rows}


MENUS: dict[str, Menu] = {}


def load_menu(path: Path) -> Menu:
    """Read a menu and make its terminal type available in the register."""
    # BaseLoader leaves scalars as text: 050251 stays an identifier and 0.10 keeps its zero.
    loader = yaml.CBaseLoader if yaml.__with_libyaml__ else yaml.BaseLoader
    menu = Menu.model_validate(yaml.load(path.read_text(encoding="utf-8"), Loader=loader))
    MENUS[menu.key] = menu
    return menu
