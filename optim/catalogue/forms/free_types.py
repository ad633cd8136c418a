"""The catalogue of at most K types, whose spans and loads are not tied to a grid."""

from dataclasses import replace
from functools import partial

import numpy as np

from optim.catalogue.bounds import NotFoundError
from optim.catalogue.candidates import (
    FULL_SIZE,
    QUICK_SIZE,
    CandidateGenerator,
    Candidates,
    real_sections,
)
from optim.catalogue.factory import Factory
from optim.catalogue.grouping import design_catalogue
from optim.catalogue.listed.checking import closed, exchanged
from optim.catalogue.location.cost_matrix import CostMatrix, LabourCosts
from optim.catalogue.location.solver import SolverResult, solve
from optim.catalogue.neighbours import one_more
from optim.catalogue.products import own_products
from optim.catalogue.task import Catalogue, Task, mould_of
from optim.model import Floats, InfeasibleError, Ints

_COARSE_SIZES = (QUICK_SIZE, 6_000_000)
_MANY_CORNERS = 100_000
_SMALL_WORK = 3_000
_GOOD_GAP = 0.01  # beyond which another kind of candidate is tried
_LARGE, _LARGE_GAP = 3000, 0.002
"""With more distinct members than this, stop at this gap unless the study asks for one."""


def own_types(task: Task) -> Catalogue:
    """Every member in its own best section. Members with the same product are one type.

    Its bound allows for moulds that such types might share.
    """
    found = own_products(task, task.designer.design(task.members))
    spare_moulds = int(mould_of(found.designs).max()) if np.isfinite(found.total) else 0
    return found.proven(found.total - task.factory.per_mould * spare_moulds)


def best_types(
    task: Task,
    limit: int | None,
    cutoff: float = np.inf,
    generator: CandidateGenerator | None = None,
) -> Catalogue:
    """The catalogue of least total with at most ``limit`` types, or with any number."""
    factory, count = task.factory, len(task.members)
    if (limit or count) >= count and not (factory.prices_variety or factory.per_mould):
        return own_types(task)
    generator = generator or CandidateGenerator(task)
    best = _chosen(task, generator, limit, cutoff)
    # Groups that came out as one product leave types to spare.
    while task.effort.thorough and len(best.designs) < (limit or 0):
        if best.bound >= min(best.total * (1 - 1e-9), cutoff) or task.effort.clock.is_up():
            break
        more = one_more(task, generator.quick(), best)
        if more is None or (more := redesigned(task, more)).total >= best.total:
            break
        best = more.proven(best.bound)
    return best


def redesigned(task: Task, catalogue: Catalogue) -> Catalogue:
    """With each type designed for the members that it now has, unless that costs more."""
    again = design_catalogue(task, catalogue.type_of)
    return again if again.total <= catalogue.total * (1 + 1e-12) else catalogue


def _chosen(
    task: Task, generator: CandidateGenerator, limit: int | None, cutoff: float
) -> Catalogue:
    """The best from each kind of candidate in turn, until the gap is small."""
    ways = [_by_needs]
    if not task.designer.monotone:
        ways.append(_by_patterns)
    elif task.effort.thorough:
        ways.insert(not generator.by_section, _by_sections)
    enough = max(task.effort.gap, _GOOD_GAP if task.designer.monotone else _LARGE_GAP)
    found, failure = list[Catalogue](), None
    for way in ways:
        try:
            found += filter(None, [way(task, generator, limit, cutoff)])
        except NotFoundError as error:
            failure = failure or error
        if found:
            best = min(found, key=lambda c: c.total).proven(max(c.bound for c in found))
            close = best.bound >= min(best.total / (1 + enough), cutoff)
            if close or not task.effort.thorough or task.effort.clock.is_up():
                break
    if not found:
        raise failure or NotFoundError
    return best


def _by_patterns(
    task: Task, generator: CandidateGenerator, limit: int | None, cutoff: float
) -> Catalogue | None:
    sections = real_sections(task)
    return sections and _solve(task, generator, sections, limit, cutoff, [])


def _by_sections(
    task: Task, generator: CandidateGenerator, limit: int | None, cutoff: float
) -> Catalogue | None:
    """The best among the real sections, if they can be listed and a catalogue is found."""
    if (sections := generator.listed) is None:
        return None
    factory, apart = task.factory, _apart(task)
    charge = partial(charged, factory, task.pieces, _runs(task, limit, sections.costs.work))
    matrix = charge(sections.costs, sections.outline)
    found = solve(matrix, limit, task.effort, cutoff=cutoff - apart)
    if np.isinf(found.total) or not found.dual_point:
        return None
    best, bound = exchanged(task, sections, charge, found, limit), found.bound + apart
    if np.isinf(best.total):
        return None
    if bound < min(best.total / (1 + task.effort.gap), cutoff) and not task.effort.clock.is_up():
        other, proven = closed(task, sections, charge, found.dual_point, limit, best.total - apart)
        best, bound = min(best, other or best, key=lambda c: c.total), max(bound, proven + apart)
    return best.proven(bound)


def charged(
    factory: Factory, pieces: Floats, runs: Floats | None, plain: CostMatrix, mould: Ints | None
) -> CostMatrix:
    """The matrix with the costs of types and of these moulds, and any labour that is learnt."""
    matrix = plain.charged(
        factory.per_type, mould if factory.per_mould else None, factory.per_mould
    )
    if runs is None or not factory.learns:
        return matrix
    return LabourCosts(matrix, pieces, *factory.chords(runs))


def _apart(task: Task) -> float:
    """The labour that no choice changes."""
    return 0.0 if task.factory.learns else task.factory.labour * float(task.pieces.sum())


def _by_needs(
    task: Task, generator: CandidateGenerator, limit: int | None, cutoff: float
) -> Catalogue:
    """The best among candidates that are priced by what each member needs alone."""
    factory, count = task.factory, len(task.members)
    size = FULL_SIZE if task.effort.thorough else QUICK_SIZE
    candidates = generator.make(size)
    if count > _LARGE and task.effort.gap < 1e-6:
        task = replace(task, effort=replace(task.effort, gap=_LARGE_GAP))
    coarse = [generator.make(s) for s in _COARSE_SIZES if 2 * s < candidates.rank.size]
    if not coarse and generator.by_corner and candidates.prices.size > _MANY_CORNERS:
        coarse = [generator.make(min(2 * candidates.prices.size, QUICK_SIZE))]
    by_mould = None
    if factory.per_mould and task.effort.thorough:
        by_mould = generator.make(size, moulds=True)
    if by_mould is None or by_mould.mould is None:
        return _solve(task, generator, candidates, limit, cutoff, coarse)
    shared, best = task.effort.workers.map(
        _solve,
        [
            (task, generator, by_mould, limit, cutoff, []),
            (task, generator, candidates, limit, cutoff, coarse),
        ],
    )
    return min(best, shared, key=lambda c: c.total).proven(max(best.bound, shared.bound))


def _solve(
    task: Task,
    generator: CandidateGenerator,
    candidates: Candidates,
    limit: int | None,
    cutoff: float,
    coarse: list[Candidates],
) -> Catalogue:
    factory = task.factory
    plain = [c.matrix(factory.per_type, factory.per_mould) for c in (*coarse, candidates)]
    apart = _apart(task) + (factory.per_mould if candidates.mould is None else 0.0)
    small = plain[-1].work < _SMALL_WORK and task.effort.thorough
    runs = _runs(task, limit, plain[-1].work)
    catalogues, bound = [], -np.inf
    # Where it is cheap, the chords are drawn again through the runs found, until they are exact.
    for _ in range(5 if factory.learns and small else 1):
        *warm, matrix = (
            LabourCosts(o, task.pieces, *factory.chords(runs)) if factory.learns else o
            for o in plain
        )
        found = solve(matrix, limit, task.effort, cutoff=cutoff - apart, coarse=warm)
        bound = max(bound, found.bound + apart)
        catalogues.append(design_chosen(task, generator, matrix, found, limit))
        new = np.bincount(catalogues[-1].type_of, task.pieces)
        if np.isin(new, runs).all():
            break
        runs = np.union1d(runs, new)
    return min(catalogues, key=lambda c: c.total).proven(bound)


def _runs(task: Task, limit: int | None, work: int) -> Floats:
    """Numbers of pieces at which the labour's chords end: closest together near the likely ones."""
    least, most = task.pieces.min(), task.pieces.sum()
    usual = most / min(limit or 15, len(task.members))
    times = (0.1, 0.3, 0.6, 1, 1.6, 2.6, 5) if work < 100_000 else (0.3, 2.2)
    return np.array([0, *(round(usual * t) for t in times), most]).clip(least, most)


def design_chosen(
    task: Task,
    generator: CandidateGenerator,
    matrix: CostMatrix,
    found: SolverResult,
    limit: int | None,
) -> Catalogue:
    """Design a type for each chosen candidate. If one fails, solve again without that candidate."""
    impossible = bool(np.isinf(found.bound))
    for attempt in range(12):
        if np.isinf(found.total):
            break
        group = matrix.groups(found.chosen)
        catalogue = design_catalogue(task, group)
        if np.isfinite(catalogue.total):
            return catalogue
        if generator.by_corner and not attempt:
            matrix = generator.make(QUICK_SIZE, safe=True).matrix(task.factory.per_type)
        else:
            matrix = matrix.without(found.chosen[np.unique(group)][~catalogue.designs.feasible])
        found = solve(matrix, limit, replace(task.effort, thorough=False))
    clash = "" if task.designer.monotone else "one member's strands fail another, or "
    raise (InfeasibleError if impossible else NotFoundError)(
        f"No catalogue of {limit} type{'s' * (limit != 1)} was found that carries every member: "
        f"{clash}the greatest span with the greatest load, or rows with different depth limits, "
        "cannot share a section. Allow more types, more depth or a stronger concrete."
    )
