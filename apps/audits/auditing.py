"""Audits a site's areas, and gives the report in the register's names."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import asdict, replace
from typing import Any

from apps.audits.case_writing import named_case
from apps.audits.names import Names
from apps.audits.sites import Site, is_at, standing
from apps.core.errors import Refused
from apps.simulation.areas import Area
from apps.simulation.audit import audit_area, audited_areas
from apps.simulation.audit_report import Cause, Report
from apps.simulation.case_data import case_from_json
from apps.simulation.judge import Judge

NOTHING_TO_AUDIT = "В модели сети нет ни одной известной защиты: проверять нечего."


class Auditor:
    """Costly to make, so one serves all the areas of a site that a process is given."""

    def __init__(self, site: Site) -> None:
        self.site, self.plant, self.names = site, site.stand.plant, Names(site.stand)
        self.plan, self.judge = site.stand.plan(), Judge(site.stand.simulator)

    def areas(self, stations: Collection[str] = ()) -> list[Area]:
        own = (each for each in self.plant.protections if is_at(each.name, stations))
        return audited_areas(self.plan, [zone for each in own for zone in self.plant.zones[each]])

    def audit(self, areas: Iterable[Area]) -> Report:
        report = Report()
        for area in areas:
            report.add(audit_area(self.plan, self.judge, area))
        report.causes = {key: self._named(each, each.terminal) for key, each in report.causes.items()}
        report.unbacked = [self._named(each, "") for each in report.unbacked]
        return report

    def _named(self, found: Any, terminal: str) -> Any:
        named = named_case(self.names, case_from_json(self.plant, found.case), terminal)
        return replace(found, named_case=named, site=self.site.key)


def audit_sites(sites: Sequence[Site]) -> Report:
    """In this process."""
    found, untried = standing(sites)
    if not found:
        raise Refused("\n".join([NOTHING_TO_AUDIT, *sorted(untried)]))
    report = Report(untried=untried)
    for auditor in map(Auditor, found):
        report.add(auditor.audit(auditor.areas()))
    return report


def cause_json(cause: Cause) -> dict[str, Any]:
    return {
        "kind": cause.flaw.value,
        "terminal": cause.terminal,
        "case": cause.named_case,
        "element": cause.element,
        "what": cause.what,
        "words": cause.case_words,
        "needs_failure": cause.has_failure,
        "lost_buses": cause.lost,
        "areas": cause.areas,
        "cases": cause.count,
    }


def report_json(report: Report) -> dict[str, Any]:
    return {
        "protections": report.protections,
        "cases": report.cases,
        "findings": list(map(cause_json, report.findings)),
        "no_backup": [
            {"area": each.area, "failure": each.failure, "case": each.named_case, "words": each.case_words}
            for each in report.unbacked
        ],
        "clearing_times": list(map(asdict, report.times)),
        "unknown": [{"breaker": name, "kinds": sorted(own)} for name, own in sorted(report.unknown.items())],
        "untried": sorted(report.untried),
    }
