"""What each member needs at each greater length, worked out only where that can matter.

A member gains nothing from a type that costs more than its multiplier, and a longer piece soon
does. So a lower bound stands for most pairs of length and member, and the rest are designed.
"""

import numpy as np

from optim.catalogue import in_parts
from optim.catalogue.candidates import nested
from optim.catalogue.charges import Charges
from optim.catalogue.grouping import design_catalogue
from optim.catalogue.load_cases import at_length
from optim.catalogue.location.cost_matrix import CostMatrix, bands
from optim.catalogue.location.solver import solve
from optim.catalogue.task import GOOD_GAP, Catalogue, Task, has_loads, mould_of
from optim.model import Bools, Demand, Floats, Ints
from optim.model.searching import Searcher

_PAIRS = 8_000_000  # of length, outline and member
_DESIGNS = 16  # that are worth making, for each one of the budget
_BY_OUTLINE = 12  # designs that take as long as one case's prices in the outlines near its best
_APART = 0.002  # lengths this close share one design, where the price cannot fall with length
_COARSE = 0.025  # the steps of price above the ceiling, down to which prices there are rounded
_WAVES = (1.03, 1.06, 1.1, 1.15, 1.22, 1.3, 1.5, np.inf)  # of length over span


def with_every_length(
    task: Task, limit: int | None, cutoff: float, best: Catalogue, multipliers: Floats
) -> Catalogue:
    """Better a catalogue of fixed lengths, and its bound, with no length or load merged."""
    if task.cut or not 1 < np.unique(task.members.span).size <= _PAIRS / len(task.members):
        return best
    needs, charges, found = _Needs(task), Charges.of(task, limit, _PAIRS), None
    ceiling, chosen = multipliers * best.total / best.bound, best.length
    for last in (False, False, False, True):
        # Moulds take long to bound, so they wait until they are most of the gap.
        moulds = task.factory.per_mould * int(mould_of(best.designs).max())
        by_mould = moulds > 0 and (last or best.bound + moulds > best.total / (1 + 0.7 * GOOD_GAP))
        if not needs.refine(ceiling, chosen):
            break
        plain, length, mould = needs.costs(ceiling, by_mould)
        apart = charges.apart(matrix := charges.matrix(plain, mould))
        found = solve(matrix, limit, task.effort, cutoff=cutoff - apart, near=found)
        if np.isinf(found.total) or not found.dual_point:
            break
        made = design_catalogue(task, matrix.groups(found.chosen))
        best = min(best, made, key=lambda c: c.total).proven(max(best.bound, found.bound + apart))
        if mould is not None or task.is_settled(best, GOOD_GAP, cutoff):
            break
        ceiling, chosen = 1.02 * found.dual_point.point[0], length[found.chosen % length.size]
    return best


class _Needs:
    """Lower bounds on the price per metre of any type that serves, by (length, member)."""

    def __init__(self, task: Task) -> None:
        own = in_parts.designs(task.effort.workers, task.designer, task.members).price
        self._task, spans = task, task.members.worst(task.members.span)
        self.lengths = np.unique(spans)
        self._longer = self.lengths[:, None] / spans
        self._prices = np.where(self._longer >= 1, own, np.inf)
        self._left = float(_DESIGNS * task.budget)
        self._bounded, self._designed = self._longer <= 1, self._longer <= 1

    def _under(self, ceiling: Floats) -> Bools:
        return np.asarray(self._prices * self.lengths[:, None] * self._task.pieces < ceiling)

    def refine(self, ceiling: Floats, chosen: Floats) -> bool:
        """Design the pairs that may cost less than the ceiling, and all at the chosen lengths.

        False if that would take too long. Under uniform loads the ``relaxed`` designer goes first,
        in waves: its price at one length holds at all greater ones.
        """
        designer, members = self._task.designer, self._task.members
        every = np.isin(self.lengths, chosen)[:, None]
        if rising := has_loads(members) and not members.width.any():
            spaced = np.diff(np.floor(np.log(self.lengths) / _APART), prepend=-np.inf)[:, None] > 0
            for wave in _WAVES:
                wanted = (self._under(ceiling) & spaced & (self._longer < wave)) | every
                pairs = np.nonzero(wanted & ~self._bounded)
                cases = at_length(members.take(pairs[1]), self.lengths[pairs[0]])
                floor = np.zeros(wanted.shape)
                floor[pairs] = self._design(designer.relaxed(), cases, designer.monotone)
                self._prices = np.maximum(self._prices, np.maximum.accumulate(floor))
                self._bounded |= wanted
        if not (rising and designer.monotone):
            pairs = np.nonzero((self._under(ceiling) | every) & ~self._designed)
            cases = self._task.as_made(members.take(pairs[1]), self.lengths[pairs[0]])
            self._prices[pairs] = np.maximum(self._prices[pairs], self._design(designer, cases))
            self._designed[pairs] = True
        return self._left >= 0

    def _design(self, designer: Searcher, cases: Demand, counted: bool = True) -> Floats:
        """Their prices; or 0, once the budget is spent."""
        one, same = cases.distinct()
        self._left -= one.size * counted
        if self._left < 0 or not one.size:
            return np.zeros(len(cases))
        return in_parts.designs(self._task.effort.workers, designer, cases.take(one)).price[same]

    def costs(self, ceiling: Floats, by_mould: bool) -> tuple[CostMatrix, Floats, Ints | None]:
        """The matrix, and each candidate's length; its mould too, if asked and affordable."""
        ceiling = ceiling * (1 + _COARSE)
        needs = self._by_outline(ceiling) if by_mould else None
        table = (self._prices[:, None] if needs is None else needs) * self.lengths[:, None, None]
        if needs is not None:  # or else each member's ceiling would be a level of its own
            dear = table * self._task.pieces > ceiling * (1 - 1e-9)
            table[dear] = np.exp(np.floor(np.log(table[dear]) / _COARSE) * _COARSE)
        matrix, prices = nested(table.reshape(-1, table.shape[2]), self._task.pieces)
        matrix.band = bands(np.where(np.isfinite(prices), prices, prices.min()).ravel())
        length, mould = np.divmod(np.arange(prices.size) // prices.shape[1], table.shape[1])
        if needs is not None:
            matrix.with_moulds(mould[:: prices.shape[1]], 0.0)
        return matrix, self.lengths[length], None if needs is None else mould

    def _by_outline(self, ceiling: Floats) -> Floats | None:
        """By (length, outline, member). An outline that is not under the ceiling is put at it."""
        task, outlines = self._task, len(self._task.designer.choices.outlines)
        length, member = np.nonzero(self._under(ceiling))
        cases = at_length(task.members.take(member), self.lengths[length])
        one, same = cases.distinct()
        many = one.size * _BY_OUTLINE > self._left or self._prices.size * outlines > _PAIRS
        if many or task.designer.choices.depth_range:
            return None
        unit, most = ceiling / (self.lengths[:, None] * task.pieces), np.zeros(one.size)
        np.maximum.at(most, same, unit[length, member])
        parts = np.array_split(np.arange(one.size), min(one.size, 8))
        given = [(task.designer, cases.take(one[part]), most[part]) for part in parts]
        found = np.vstack(task.effort.workers.map(_prices_below, given))
        table = np.repeat(self._prices[:, None], outlines, axis=1)
        table[length, :, member] = np.maximum(table[length, :, member], found[same])
        return table


def _prices_below(designer: Searcher, cases: Demand, ceiling: Floats) -> Floats:
    prices: Floats = designer.prices_below(cases, ceiling).min(axis=1)
    return np.minimum(prices, ceiling[:, None])
