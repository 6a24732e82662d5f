"""Faults straight from a workbook's cells by dense nodal matrices, with none of the product's code."""

import cmath
import math
from collections import Counter
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array

A = cmath.rect(1, 2 * math.pi / 3)
PHASES = np.array([[1, 1, 1], [1, A**2, A], [1, A, A**2]])
CONTACT_OHM, LEAK_S = 1e-6j, 1e-9


def _key(cell):
    return str(int(cell)) if isinstance(cell, float) else str(cell).strip()


def _value(cell):
    return float(str(cell or 0).replace(",", "."))


class Nodal:
    """One scheme. `opened` holds (element, node): that element is parted from that node.

    Its end is then the node «element@node».
    """

    def __init__(self, sheets, out=(), earthed=(), opened=()):
        rows = [row for row in sheets["Таблица ветвей"][2:] if _key(row[4]) not in out]
        rows = [row for row in rows if f"{_key(row[1])} {_key(row[2])}-{_key(row[3])}" not in out]
        owners = Counter(node for node, _ in {(_key(n), _key(row[4])) for row in rows for n in row[2:4]})
        degrees = Counter(_key(node) for row in rows for node in row[2:4])
        self.branches, self.order = [], {}
        for row in (row for row in rows if row[0] != 101):
            element, ends = _key(row[4]), [_key(row[2]), _key(row[3])]
            self.order[_key(row[1]), *ends] = len(self.branches)
            if element in earthed:
                ends = [node if owners[node] == 1 and degrees[node] > 1 else "0" for node in ends]
            ends = [f"{element}@{node}" if (element, node) in opened else node for node in ends]
            self.branches.append((int(row[0]), element, ends, [_value(cell) for cell in row[5:14]]))
        nodes = sorted({node for _, _, ends, _ in self.branches for node in ends} - {"0"})
        self.index = {node: number for number, node in enumerate(nodes)}
        self.sequences = [self._sequence(number, sheets["Индуктивные группы"]) for number in range(3)]

    def _sequence(self, sequence, groups):
        count = len(self.branches)
        incidence, z, emf = (
            np.zeros((count, len(self.index))),
            np.eye(count) * 1e12j,
            np.zeros(count, complex),
        )
        for number, (code, _, ends, values) in enumerate(self.branches):
            r1, x1, first, second, r0, x0, k0, r2, x2 = values
            z1 = complex(r1, x1)
            own = (complex(r0, x0), z1, complex(r2, x2) or z1)[sequence]
            if code == 1:
                own = 0 if r1 == 9999 and sequence else CONTACT_OHM
            ratio = ((k0 or first) if sequence == 0 else first) if code == 3 else 1
            if own:
                z[number, number] = own
                for node, sign in zip(ends, (1, -ratio), strict=True):
                    if node != "0":
                        incidence[number, self.index[node]] += sign
            if code == 4 and sequence == 1:
                emf[number] = cmath.rect(first * 1000 / math.sqrt(3), math.radians(second))
        heads = [at for at, row in enumerate(groups) if str(row[0]).startswith("ИГ")]
        for start, stop in pairwise([*heads, len(groups)]) if sequence == 0 else ():
            members = [(self.order.get(tuple(map(_key, row[:3]))), row) for row in groups[start + 2 : stop]]
            for own, row in members:
                for column, (other, _) in enumerate(members):
                    if own is not None and other is not None:
                        z[own, other] = complex(_value(row[3 + 2 * column]), _value(row[4 + 2 * column]))
        # Only the coupled branches need a true inversion, and these two matrices are nearly all zeros.
        y, coupled = np.diag(1 / np.diag(z)), np.flatnonzero(np.count_nonzero(z, axis=1) > 1)
        y[np.ix_(coupled, coupled)] = np.linalg.inv(z[np.ix_(coupled, coupled)])
        y, spread = csr_array(y), csr_array(incidence)
        impedances = np.linalg.inv((spread.T @ y @ spread).toarray() + LEAK_S * np.eye(len(self.index)))
        return incidence, y, emf, impedances, -impedances @ (spread.T @ (y @ emf))

    def _thevenin(self, node):
        at = self.index[node]
        return self.sequences[1][4][at], [each[3][at, at] for each in self.sequences]

    def is_live(self, node):
        return node in self.index and abs(self._thevenin(node)[0]) > 500

    def at_fault(self, node, kind):
        """I0, I1, I2."""
        u, (z0, z1, z2) = self._thevenin(node)
        if kind == "2ph-g":
            i1 = u / (z1 + z2 * z0 / (z2 + z0))
            return np.array([-i1 * z2 / (z2 + z0), i1, -i1 * z0 / (z2 + z0)])
        return {
            "3ph": np.array([0, 1, 0]) * u / z1,
            "2ph": np.array([0, 1, -1]) * u / (z1 + z2),
            "1ph": np.array([1, 1, 1]) * u / (z0 + z1 + z2),
        }[kind]

    def at_relay(self, node, kind, element, bus):
        """I0, I1, I2 from the bus into the element."""
        found = []
        for current, (incidence, y, emf, z, before) in zip(
            self.at_fault(node, kind), self.sequences, strict=True
        ):
            flows = y @ (incidence @ (before - z[:, self.index[node]] * current) + emf)
            own = [number for number, branch in enumerate(self.branches) if branch[1] == element]
            found.append(incidence[own, self.index[bus]] @ flows[own])
        return np.array(found)


def greatest_phase_a(sequences):
    return max(abs(PHASES @ sequences))


def residual_a(sequences):
    return 3 * abs(sequences[0])
