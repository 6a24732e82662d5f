from itertools import combinations
from math import dist

import pytest

from apps.faults.readings import Phasors
from apps.network.diagram import Link, Stop, _label_side, _obstacles, draw, phasor_arrows
from apps.network.layout import lay_out


def test_a_ring_with_twins_lies_untangled_and_always_the_same():
    edges = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0), (0, 5), (0, 6), (5, 7), (6, 7)]
    points = lay_out(8, [(*edge, 1) for edge in edges])
    assert points == lay_out(8, [(*edge, 1) for edge in edges])
    assert [dist(points[a], points[b]) for a, b in edges] == pytest.approx([1] * 9, abs=0.25)
    assert min(dist(*pair) for pair in combinations(points, 2)) > 0.7


def test_parallel_circuits_and_lone_nodes_stay_apart():
    picture = draw([Stop(key, key) for key in "abc"], [Link("a", "b", "1"), Link("b", "a", "2")])
    assert len({line["middle"] for line in picture["lines"]}) == 2
    assert len({node["place"] for node in picture["nodes"]}) == 3


def test_phase_b_lags_clockwise():
    assert [arrow["path"] for arrow in phasor_arrows(Phasors(0, 1, 0), 0.1)][1:] == [
        "M0 0L87 50",
        "M0 0L-87 50",
    ]


def test_a_label_keeps_off_the_figures_of_a_crossing():
    """Branches leave to all four corners: above and below, a long label would lie on their figures."""
    corners = [complex(x, y) for x in (-98, 98) for y in (-69, 69)]
    obstacles = [point for corner in corners for point in _obstacles(Link("a", "b", "", "2902 А"), 0, corner)]
    assert _label_side(complex(130, 39), corners, obstacles) in (1, -1)
