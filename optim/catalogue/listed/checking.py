"""From the choice among listed sections to a catalogue, with the designer's own checks.

A section's capacities flatter it a little. So the best candidates are checked for the members that
they are given, and exchanged where others then cost less. To close the gap, every section that the
bound cannot rule out is checked too, and the choice is made again among them.
"""

from dataclasses import dataclass, field

import numpy as np

from optim.catalogue.binning import Bins
from optim.catalogue.charges import Charges
from optim.catalogue.grouping import design_catalogue, with_sections
from optim.catalogue.listed.sections import Sections, at_lengths, each_family
from optim.catalogue.location.cost_matrix import CostMatrix, DenseCosts, bands
from optim.catalogue.location.dual import DualPoint
from optim.catalogue.location.sieve import RoughCosts, promising
from optim.catalogue.location.solver import SolverResult, solve
from optim.catalogue.location.swaps import SwapSearch
from optim.catalogue.task import Catalogue, Task
from optim.model import Bools, Designs, Floats, Ints
from optim.model.equal import row_labels
from optim.model.searching import SectionFamily

_TRIED = 4_000_000  # pairs of candidate and member among which exchanges are made
_PRICED = 400_000_000  # pairs of listed section and member, at most, to close the gap
_KEPT = 30_000_000  # of those, that the bound may leave
_CHECKS = 60  # that are worth making, for each design of the budget
_NEAR = 1.06  # a pair is checked at once if its cost is under so many times its multiplier
_ROUNDS = 6
_MANY = 20_000  # members, whose checks take most of the time


@dataclass
class _Checked:
    """Sections at their lengths. A pair ``serves`` until a check shows that it does not."""

    designs: Designs
    length: Floats
    outline: Ints
    costs: Floats  # (sections, members)
    known: Bools = field(init=False)

    def __post_init__(self) -> None:
        self.known = np.isinf(self.costs)

    def check(self, task: Task, section: Ints, member: Ints) -> bool:
        """Check these pairs, and say whether any that was not known fails."""
        new = ~self.known[section, member]
        section, member = section[new], member[new]
        self.known[section, member] = True
        failed = ~task.serves(self.designs, self.length, section, member)
        self.costs[section[failed], member[failed]] = np.inf
        return bool(failed.any())

    def matrix(self, task: Task, charges: Charges) -> CostMatrix:
        """Of sections that serve the same members, only the cheapest may be chosen."""
        served, moulds = np.isfinite(self.costs), task.factory.per_mould > 0
        sums = np.where(served, self.costs, 0).sum(axis=1)
        bits = np.packbits(served, axis=1)
        sets = np.unique(bits.view(f"V{bits.shape[1]}").ravel(), return_inverse=True)[1]
        label = row_labels([sets.ravel(), self.outline * moulds], sums.size)
        order = np.lexsort((sums, label))
        fixed = np.full(sums.size, np.inf)
        fixed[order[np.diff(label[order], prepend=-1) > 0]] = 0.0
        plain = DenseCosts(self.costs.T, fixed)
        plain.band = bands(self.designs.price * self.length)
        return charges.matrix(plain, self.outline)

    def assigned(self, task: Task, matrix: CostMatrix, chosen: Ints) -> tuple[Ints, float, bool]:
        """Each member's cheapest section of these that passes, the total, and whether all did."""
        costs, section = matrix.columns(chosen), chosen % len(self.designs)
        every, clean = np.arange(matrix.members), True
        while True:
            costs[np.isinf(self.costs[section])] = np.inf
            group = costs.argmin(axis=0)
            if not self.check(task, section[group], every):
                break
            clean = False
        paid = costs[group, every]
        # The dearest type is the cheapest to strengthen, as a rule, since it has fewest members.
        group[np.isinf(paid)] = (self.designs.price * self.length)[section].argmax()
        return section[group], float(paid.sum()) + matrix.opening(chosen), clean


def best_sections(
    task: Task, sections: Sections, limit: int | None, cutoff: float
) -> Catalogue | None:
    """The best catalogue found among the sections, with its bound; None if none is found."""
    charges = Charges.of(task, limit, sections.costs.work)
    apart = charges.apart(matrix := charges.matrix(sections.costs, sections.outline))
    found = solve(matrix, limit, task.effort, cutoff=cutoff - apart)
    if np.isinf(found.total) or not found.dual_point:
        return None
    best = exchanged(task, sections, charges, found, limit)
    if np.isinf(best.total):
        return None
    best = best.proven(found.bound + apart)
    if task.is_settled(best, 0.0, cutoff):
        return best
    other, bound = _closed(task, sections, charges, found.dual_point, limit, best.total - apart)
    return min(best, other or best, key=lambda c: c.total).proven(max(best.bound, bound + apart))


def exchanged(
    task: Task, sections: Sections, charges: Charges, found: SolverResult, limit: int | None
) -> Catalogue:
    """A catalogue from the chosen candidates, and from others of great profit."""
    matrix, count = charges.matrix(sections.costs, sections.outline), sections.section.size
    assert found.dual_point
    most, rounds = min(_TRIED // matrix.members + 40, 800), 3 * _ROUNDS
    if not task.effort.thorough:
        most, rounds = (most // 4, 3) if matrix.members < _MANY else (0, 1)
    good = promising(matrix, found.dual_point.profits, most)[: 2 * most]
    kept = np.unique(np.concatenate([good, found.chosen]) % count)
    designs, costs = sections.designs.take(sections.section[kept]), sections.costs.columns(kept)
    table = _Checked(designs, sections.length[kept], sections.outline[kept], costs)
    line, own = np.divmod(found.chosen, count)
    chosen, best = line * kept.size + np.searchsorted(kept, own), (np.inf, np.zeros(0, dtype=int))
    for _ in range(rounds if matrix.members < _MANY else min(rounds, _ROUNDS)):
        part = charges.matrix(RoughCosts(costs, np.zeros(kept.size)), table.outline)
        if best[1].size:
            search = SwapSearch(part, limit or matrix.members, chosen)
            chosen = search.improve(task.effort.clock).chosen
        section, total, clean = table.assigned(task, part, chosen)
        best = (total, section) if total <= best[0] else best
        if clean or task.effort.clock.is_up():
            break
    return _catalogue(task, table, best[1])


def _closed(
    task: Task,
    sections: Sections,
    charges: Charges,
    dual: DualPoint,
    limit: int | None,
    total: float,
) -> tuple[Catalogue | None, float]:
    """A catalogue that may cost less than ``total``, and a bound; -inf if too much is left."""
    count, limit = len(task.members), min(limit or len(task.members), len(task.members))
    if not sections.lengths.exact or sections.listed * len(sections.lengths) * count > _PRICED:
        return None, -np.inf
    gap = total - dual.bound(limit) + 1e-9 * total
    least = sections.costs.cheapest / task.metres
    given = task, sections.lengths, charges, dual, limit, gap, least
    parts = each_family(task, True, _within_reach, *given)
    if not parts or sum(part.costs.size for part in parts) > _KEPT:
        return None, -np.inf
    arrays = (np.concatenate([vars(p)[k] for p in parts]) for k in ("length", "outline", "costs"))
    table = _Checked(Designs.joined([part.designs for part in parts]), *arrays)
    best: tuple[float, Ints] = np.inf, np.zeros(0, dtype=int)
    bound, multipliers = -np.inf, dual.point[0]
    for _ in range(_ROUNDS):
        pairs = np.nonzero((table.costs < _NEAR * multipliers) & ~table.known)
        if pairs[0].size > _CHECKS * task.budget:
            break
        table.check(task, *pairs)
        found = solve(matrix := table.matrix(task, charges), limit, task.effort, cutoff=total)
        bound = max(bound, min(found.bound, total))
        if np.isinf(found.total) or not found.dual_point:
            break
        section, paid, clean = table.assigned(task, matrix, found.chosen)
        best = (paid, section) if paid < best[0] else best
        multipliers = found.dual_point.point[0] / np.sqrt(_NEAR)
        if clean or bound >= min(total, best[0]) / (1 + task.effort.gap):
            break
    return _catalogue(task, table, best[1]) if best[0] < total else None, bound


def _within_reach(
    family: SectionFamily,
    task: Task,
    lengths: Bins,
    charges: Charges,
    dual: DualPoint,
    limit: int,
    gap: float,
    least: Floats,
) -> _Checked | None:
    """The sections that may be in a catalogue within ``gap`` of the bound: see ``proof``."""
    rows, least = dual.multipliers, np.maximum(least, family.price.min())
    own = rows[family.outline] if 1 < len(rows) > family.outline else dual.point[0]
    dearest = ((own + gap) / task.metres).max() * (1 + 1e-9)  # a dearer one is of use to nobody
    if not (near := np.flatnonzero(family.price <= dearest)).size:
        return None
    sections = 0 * near, family.capacities[:, near], family.price[near]
    costs, section, length = at_lengths(task, lengths, [family.needs], [least], *sections)
    matrix = charges.matrix(costs, None)
    profits = (matrix.gains(own) - matrix.fixed).reshape(-1, section.size).max(axis=0)
    slack = gap - np.maximum(dual.best_profits(limit).min() - profits, 0)
    table = costs.columns(kept := np.flatnonzero(slack >= 0))
    table[table > own + slack[kept, None]] = np.inf
    used = np.isfinite(table).any(axis=1)
    if not (kept := kept[used]).size:
        return None
    outline = np.full(kept.size, family.outline)
    return _Checked(family.designs(near[section[kept]]), length[kept], outline, table[used])


def _catalogue(task: Task, table: _Checked, section: Ints) -> Catalogue:
    """The groups are designed afresh, though that may miss the best way to turn their members."""
    made = design_catalogue(task, section)
    if task.designer.turns:
        return min(made, with_sections(task, table.designs, section), key=lambda c: c.total)
    return made
