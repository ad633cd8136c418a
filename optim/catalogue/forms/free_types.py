"""The catalogue of at most K types, whose spans and loads are not tied to a grid."""

from collections.abc import Callable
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
from optim.catalogue.charges import Charges
from optim.catalogue.grouping import design_catalogue
from optim.catalogue.lengths import with_every_length
from optim.catalogue.listed.checking import best_sections
from optim.catalogue.location.cost_matrix import CostMatrix
from optim.catalogue.location.solver import SolverResult, solve
from optim.catalogue.neighbours import one_more
from optim.catalogue.products import own_products
from optim.catalogue.task import GOOD_GAP, Catalogue, Task, mould_of
from optim.model import InfeasibleError

_COARSE_SIZES = (QUICK_SIZE, 6_000_000)
_MANY_CORNERS = 100_000
_SMALL_WORK = 3_000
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

    def by_patterns() -> Catalogue | None:
        sections = real_sections(task)
        return None if sections is None else _solve(task, generator, sections, limit, cutoff, [])

    def by_sections() -> Catalogue | None:
        sections = generator.listed
        return None if sections is None else best_sections(task, sections, limit, cutoff)

    ways: list[Callable[[], Catalogue | None]] = [
        partial(_by_needs, task, generator, limit, cutoff)
    ]
    found, failure = list[Catalogue](), None
    if not task.designer.monotone:
        ways.append(by_patterns)
    elif task.effort.thorough:
        ways.insert(not generator.by_section, by_sections)
    for way in ways:
        try:
            found += filter(None, [way()])
        except NotFoundError as error:
            failure = failure or error
        if found:
            best = min(found, key=lambda c: c.total).proven(max(c.bound for c in found))
            if task.is_settled(best, GOOD_GAP if task.designer.monotone else _LARGE_GAP, cutoff):
                return best
    if not found:
        raise failure or NotFoundError
    known = [c.multipliers for c in found if c.multipliers is not None]
    if known and not generator.by_section and not task.is_settled(best, GOOD_GAP, cutoff):
        return with_every_length(task, limit, cutoff, best, known[0])
    return best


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
    plain = [c.matrix() for c in (*coarse, candidates)]
    charges, catalogues, bound = Charges.of(task, limit, plain[-1].work), [], -np.inf
    small = plain[-1].work < _SMALL_WORK and task.effort.thorough
    # Where it is cheap, the chords are drawn again through the runs found, until they are exact.
    for _ in range(5 if task.factory.learns and small else 1):
        *warm, matrix = (charges.matrix(one, one.mould) for one in plain)
        apart = charges.apart(matrix)
        found = solve(matrix, limit, task.effort, cutoff=cutoff - apart, coarse=warm)
        bound = max(bound, found.bound + apart)
        catalogues.append(design_chosen(task, generator, matrix, found, limit))
        new = np.bincount(catalogues[-1].type_of, task.pieces)
        if np.isin(new, charges.runs).all():
            break
        charges = replace(charges, runs=np.union1d(charges.runs, new))
    multipliers = found.dual_point.point[0] if found.dual_point else None
    return replace(min(catalogues, key=lambda c: c.total), multipliers=multipliers).proven(bound)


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
        "cannot share a section. Allow more `catalogue.types`, or a stronger `concrete`."
    )
