from dataclasses import replace

from apps.exchange import network_import
from apps.faults.rows import from_rows, to_rows
from apps.network.models import Workbook
from tests.support import ROOT


def test_branches_count_as_changed_when_only_their_coupling_is(engineer):
    content = (ROOT / "tests/faults/data/grid-small.xlsx").read_bytes()
    first = network_import.upload(engineer, "model.xlsx", content)
    network_import.accept(engineer, first)
    network = from_rows(first.rows)
    pair, *others = network.mutuals
    weaker = replace(network, mutuals=(replace(pair, z0_ohm=pair.z0_ohm / 2), *others))
    assert network_import.preview(first).changed == []
    assert set(network_import.preview(Workbook(rows=to_rows(weaker))).changed) == {pair.first, pair.second}
