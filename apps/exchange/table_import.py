"""Loads tables of equipment and of fault currents in two steps: preview, then accept whole or not at all."""

from datetime import timedelta
from functools import partial
from typing import Any

from django.db import IntegrityError, transaction
from django.utils import timezone

from apps.accounts.access import Actor, require
from apps.accounts.models import Role
from apps.core import audit
from apps.core.errors import Conflict, Refused
from apps.core.jobs import all_tasks
from apps.exchange.equipment_import import EquipmentImport
from apps.exchange.errors import BadFile, refuse
from apps.exchange.fault_import import FaultImport
from apps.exchange.import_plan import Plan
from apps.exchange.models import TableImport
from apps.exchange.references import References
from apps.exchange.staging import load_whole
from apps.exchange.tables import Table, no_header, read_sheets
from apps.exchange.targets import Target, all_targets, recognise
from apps.exchange.workbooks import Sheet
from apps.grid.batch import Batch

PREVIEW_LIFETIME = timedelta(days=7)
CALCULATED_AT_ONCE = 10  # rows; the calculations of a longer table go to the background
UNRECOGNISED = (
    "Не найдена таблица со знакомыми заголовками. Укажите, что в ней, или возьмите заголовки из шаблона."
)


def upload(
    user: Actor, filename: str, source: bytes | str, target: str = "", add_substations: bool = False
) -> TableImport:
    """Changes nothing until it is accepted. Raises BadFile with every problem."""
    require(user, Role.ENGINEER)
    sheets = read_sheets(source)
    rehearse = partial(_load, user, sheets, target, add_substations, is_rehearsal=True)
    plan = load_whole(rehearse, _count_rows(sheets), is_rehearsal=True)
    TableImport.objects.filter(accepted_at=None, uploaded_at__lt=timezone.now() - PREVIEW_LIFETIME).delete()
    return TableImport.objects.create(
        filename=filename[-255:],
        content=source.encode("utf-8-sig") if isinstance(source, str) else source,
        target=target,
        add_substations=add_substations,
        plan=plan,
        uploaded_by=user,
    )


def accept(user: Actor, pending: TableImport) -> None:
    """Does what the preview showed or, if the register has changed under it, renews the preview instead."""
    require(user, Role.ENGINEER)
    sheets = read_sheets(bytes(pending.content))
    stored = TableImport.objects.filter(pk=pending.pk)

    def load_as_shown() -> bool:
        with transaction.atomic():
            if not stored.filter(accepted_at=None).update(accepted_at=timezone.now()):
                raise Refused("Эта таблица уже загружена.")
            plan = _load(user, sheets, pending.target, pending.add_substations)
            is_as_shown = bool(plan["digest"] == pending.plan["digest"])
            if not is_as_shown:
                transaction.set_rollback(True)
            elif plan["objects"]:
                audit.record(user, "Загружена таблица", pending, None, {"Итог": summary(plan)})
        stored.update(plan=plan)
        return is_as_shown

    is_loaded = load_whole(load_as_shown, _count_rows(sheets))
    pending.refresh_from_db()
    if not is_loaded:
        raise Conflict("После предпросмотра данные изменились. Ничего не загружено: проверьте новый список.")


def summary(plan: dict[str, Any]) -> str:
    totals = plan["totals"]
    changed = totals["updated"] + totals["revised"]
    return f"Добавлено: {totals['created']}, изменено: {changed}, без изменений: {totals['unchanged']}."


def _count_rows(sheets: list[Sheet]) -> int:
    return sum(len(sheet.rows) for sheet in sheets)


def _load(
    user: Actor,
    sheets: list[Sheet],
    chosen: str = "",
    add_substations: bool = False,
    is_rehearsal: bool = False,
) -> dict[str, Any]:
    """A rehearsal does the same and is taken back, so a preview cannot differ from the real thing."""
    batch, references, plan = Batch(user, is_rehearsal), References(), Plan()
    tables, problems = _find_tables(sheets, chosen, plan)
    sound = [(target, table) for target, table in tables if not table.problems]
    equipment = EquipmentImport(batch, references, plan, add_substations)
    faults = FaultImport(user, references, plan)
    try:
        with transaction.atomic():
            for target, table in sound:
                if target.kind:
                    equipment.take(target, table)
            equipment.finish()
            if not is_rehearsal:
                batch.announce()
            of_faults = [(target, table) for target, table in sound if target.method]
            is_long = sum(len(table.sheet.rows) for _, table in of_faults) > CALCULATED_AT_ONCE
            with all_tasks(long=is_long or None):
                for target, table in of_faults:
                    faults.take(target, table)
            refuse(problems + [problem for _, table in tables for problem in table.problems])
    except IntegrityError:
        raise BadFile("Реестр только что изменил другой пользователь. Повторите загрузку.") from None
    except Refused as error:
        raise BadFile(str(error)) from None
    if not plan.counts:
        raise BadFile("Под заголовками нет ни одной строки с данными.")
    plan.remarks[:0] = [remark for _, table in tables for remark in table.remarks]
    return plan.to_json()


def _find_tables(
    sheets: list[Sheet], chosen: str, plan: Plan
) -> tuple[list[tuple[Target, Table]], list[str]]:
    targets, tables, problems = all_targets(), [], []
    for sheet in sheets:
        try:
            if found := recognise(sheet, targets, chosen):
                tables.append(found)
            else:
                plan.remarks.append(f"Лист «{sheet.name}» пропущен: на нём нет знакомых заголовков.")
        except BadFile as error:
            problems += error.problems
    if not tables and not problems:
        problems.append(no_header(targets[chosen].columns) if chosen in targets else UNRECOGNISED)
    return sorted(tables, key=lambda pair: list(targets).index(pair[0].key)), problems
