"""Reads a calculation's record of a project file. Stores nothing."""

import re
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError as ModelValidationError
from rest_framework import serializers

from apps.calc.device import Override
from apps.cards import drafts
from apps.cards.data import InputData
from apps.cards.methods import METHODS
from apps.cards.models import Revision
from apps.cards.payloads import LONGEST_TEXT, DataPayload, OverridePayload, read_data, read_override
from apps.cards.printing import justifications_of
from apps.cards.tasks import overrides_of
from apps.core.serializers import validated
from apps.exchange.project_format import FileRecordSerializer
from apps.exchange.references import References


class CalculationPayload(DataPayload):
    method = serializers.ChoiceField(
        list(METHODS), error_messages={"invalid_choice": f"Нет такой методики. Есть: {', '.join(METHODS)}."}
    )
    overrides = serializers.DictField(child=serializers.DictField(child=OverridePayload()), default=dict)
    justifications = serializers.DictField(
        child=serializers.DictField(child=serializers.CharField(max_length=LONGEST_TEXT)), default=dict
    )


@dataclass
class CalculationRecord:
    data: InputData
    overrides: dict[str, dict[str, Override]]
    justifications: dict[tuple[str, str], str]

    def is_held_by(self, revision: Revision) -> bool:
        stored, data = InputData.of(revision), self.data
        return (
            stored.describe() == data.describe()
            # A description leaves out the keys that the method does not know.
            and (stored.coefficients, stored.faults) == (data.coefficients, data.faults)
            and overrides_of(revision) == self.overrides
            and justifications_of(revision) == self.justifications
        )


def read_calculation(row: dict[str, Any], references: References) -> CalculationRecord:
    payload = validated(CalculationPayload, row)
    data = read_data(METHODS[payload["method"]], payload, FileRecordSerializer, references=references)
    return CalculationRecord(
        data,
        _read_overrides(data, payload["overrides"]),
        _read_justifications(data, payload["justifications"]),
    )


def _menus(data: InputData, roles: Any, section: str) -> dict[str, Any]:
    menus = {role.key: terminal.menu for role, terminal in data.method.placed(data.inputs)}
    for role in roles:
        if role not in menus:
            raise serializers.ValidationError(
                {f"{section}.{role}": f"Нет такой роли. Есть: {', '.join(menus)}."}
            )
    return menus


def _read_overrides(data: InputData, payload: dict[str, Any]) -> dict[str, dict[str, Override]]:
    menus = _menus(data, payload, "overrides")
    overrides: dict[str, dict[str, Override]] = {}
    for role, rows in payload.items():
        by_id = {name: row for row in menus[role].rows.values() for name in (row.id, row.maker_id) if name}
        for name, value in rows.items():
            path, menu_row = f"overrides.{role}.{name}", menus[role].rows.get(name) or by_id.get(name)
            if menu_row is None:
                raise serializers.ValidationError({path: "В меню терминала нет такой строки."})
            if menu_row.key in overrides.setdefault(role, {}):
                raise serializers.ValidationError({path: "Строка задана дважды: ключом и идентификатором."})
            overrides[role][menu_row.key] = read_override(value)
            try:
                drafts.check_form(menu_row, overrides[role][menu_row.key])
            except ModelValidationError as error:
                raise serializers.ValidationError({path: error.messages}) from None
    return overrides


def _read_justifications(data: InputData, payload: dict[str, Any]) -> dict[tuple[str, str], str]:
    _menus(data, payload, "justifications")
    for role, texts in payload.items():
        for key in texts:
            if not re.fullmatch(r"[\w.-]{1,80}", key, re.ASCII):
                raise serializers.ValidationError(
                    {f"justifications.{role}.{key[:80]}": "Это не ключ проверки."}
                )
    return {(role, key): text for role, texts in payload.items() for key, text in texts.items()}
