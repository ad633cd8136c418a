"""Concrete and steel grades against each other, with every member at its own best section."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import comb, prod
from typing import Any

import numpy as np
import pandas as pd

from costdata.materials import Concrete, Steel
from optim.catalogue.forms.concretes import ranked_subsets
from optim.catalogue.location.select import select
from optim.model import Demand, Designer, Designs, Floats, Ints
from studies.analyses.break_even import alone, break_even
from studies.analyses.findings import Findings
from studies.inputs.problem import CatalogueProblem
from studies.progress import Progress
from studies.solving.selection import Solution

_PRICE_UNITS = {"concrete": "per_m3", "steel": "per_kg", "strand": "per_kg"}
_LEAST_SAMPLE = 400
_ENUMERATED = 20_000_000  # sets of grades times members


@dataclass(frozen=True)
class _Compared:
    """One material's grades, each alone."""

    material: str
    grades: Sequence[Concrete | Steel]
    prices: Floats  # the objective per metre, by (grade, member)
    costs: Floats  # money, likewise
    metres: Floats
    pieces: Floats

    @classmethod
    def of(
        cls,
        material: str,
        grades: Sequence[Concrete | Steel],
        designs: Sequence[Designs],
        lengths: Floats,
        pieces: Floats,
    ) -> "_Compared":
        """From the members' best sections in each grade."""
        prices, costs = np.array([(own.price, own.cost) for own in designs]).transpose(1, 0, 2)
        return cls(material, grades, prices, costs, pieces * lengths, pieces)

    def stocking(self, stocked: Ints) -> dict[str, float]:
        """What the members cost in these grades; NaN if they cannot carry them all."""
        prices = self.prices
        least, each = prices[stocked].min(axis=0), np.arange(self.pieces.size)
        if np.isinf(least).any():
            return {"ideal_cost": np.nan, "penalty": np.nan}
        costs = self.costs[stocked]
        return {
            "ideal_cost": float(self.metres @ costs[prices[stocked].argmin(axis=0), each]),
            "penalty": float(self.metres @ least / (self.metres @ prices.min(axis=0)) - 1),
        }


def analyse(problem: CatalogueProblem, solution: Solution, progress: Progress) -> Findings:
    """``concretes.csv``, ``steels.csv``, ``strands.csv``, ``stocking.csv`` and ``cheapest.csv``."""
    listed = problem.designer.choices.materials
    pairs = prod(map(len, listed.values()))
    listed = {material: grades for material, grades in listed.items() if len(grades) > 1}
    if not listed:
        return Findings()
    drawn, pieces = _drawn(solution, pairs * len(listed))
    members = solution.task.members.take(drawn)
    first_rows = np.unique(problem.schedule.member_of, return_index=True)[1]
    rows = first_rows[solution.served[drawn]]
    tables, stocking, cheapest = {}, [], []
    for done, (material, grades) in enumerate(listed.items()):
        progress("Concrete and steel grades", done, len(listed))
        designers = [alone(problem.designer, material, k) for k in range(len(grades))]
        if material == "concrete":
            designs = [each.take(solution.served[drawn]) for each in problem.by_concrete]
        else:
            designs = [designer.design(members) for designer in designers]
        compared = _Compared.of(material, grades, designs, solution.task.length[drawn], pieces)
        even = _break_evens(problem, compared, designers, designs, members)
        tables[f"{material}s"] = _each_alone(problem, compared, even)
        stocking += _stocking(compared)
        cheapest.append(_cheapest(compared, members, [problem.schedule.ids[row] for row in rows]))
    tables["stocking"] = pd.DataFrame(stocking)
    tables["cheapest"] = pd.concat(cheapest, ignore_index=True)
    sampled = drawn.size < len(solution.task.members)
    return Findings(
        tables,
        {"cheapest_rows": pd.DataFrame({"row": rows})},
        {"materials_sample": int(drawn.size)} if sampled else {},
    )


def _drawn(solution: Solution, pairs: int) -> tuple[Ints, Floats]:
    """The members and their pieces; if there are too many, a sample weighted by their cost."""
    task = solution.task
    most = max(min(task.budget // (3 * pairs), 20_000), _LEAST_SAMPLE)
    if len(task.members) <= most:
        return np.arange(len(task.members)), task.pieces
    spent = task.metres * solution.ideal.price
    step = spent.sum() / most
    hits = np.searchsorted(np.cumsum(spent), (np.arange(most) + 0.5) * step)
    drawn, times = np.unique(hits, return_counts=True)
    return drawn, task.pieces[drawn] * times * step / spent[drawn]


def _break_evens(
    problem: CatalogueProblem,
    compared: _Compared,
    designers: Sequence[Designer],
    designs: Sequence[Designs],
    members: Demand,
) -> Floats:
    """Each grade's; NaN unless money is the objective."""
    found = np.full(len(designs), np.nan)
    for k in range(found.size) if problem.objective == "cost" else ():
        rival = np.delete(compared.prices, k, axis=0).min(axis=0, initial=np.inf)
        found[k] = break_even(designers[k], compared.material, members, designs[k], rival)
    return found


def together(parts: Sequence[tuple[CatalogueProblem, Solution, pd.DataFrame | None]]) -> Findings:
    """``concretes.csv`` and ``stocking.csv`` of a building. Each part comes with its own table.

    A grade breaks even for the building at the highest price at which it does for any part.
    """
    grades = {c.name: c for problem, *_ in parts for c in problem.designer.choices.concretes}
    if len(grades) < 2:
        return Findings()
    names, each, even = list(grades), [], np.zeros(len(grades))
    for problem, solution, own in parts:
        offered = problem.designer.choices.concretes
        drawn, pieces = _drawn(solution, len(offered))
        lengths, at = solution.task.length[drawn], [names.index(c.name) for c in offered]
        designs = [every.take(solution.served[drawn]) for every in problem.by_concrete]
        part = _Compared.of("concrete", offered, designs, lengths, pieces)
        rates = np.full((2, len(grades), drawn.size), np.inf)
        rates[:, at] = part.prices, part.costs
        each.append((*rates, part.metres, part.pieces))
        prices = np.inf if own is None else own["break_even_per_m3"].fillna(np.inf).to_numpy()
        levy = problem.carbon_price * np.array([c.carbon for c in offered])
        even[at] = np.maximum(even[at], prices + levy)
    joined = (np.concatenate(arrays, axis=-1) for arrays in zip(*each, strict=True))
    compared = _Compared("concrete", list(grades.values()), *joined)
    tables = {"concretes": _each_alone(parts[0][0], compared, even)}
    return Findings(tables | {"stocking": pd.DataFrame(_stocking(compared))})


def _each_alone(problem: CatalogueProblem, compared: _Compared, evens: Floats) -> pd.DataFrame:
    material, prices, pieces = compared.material, compared.prices, compared.pieces
    unit, rows = _PRICE_UNITS[material], []
    for k, grade in enumerate(compared.grades):
        rival, even = np.delete(prices, k, axis=0).min(axis=0), evens[k]
        levy = problem.carbon_price * grade.carbon
        rows.append(
            {
                material: grade.name,
                "strength_MPa": grade.strength / 1e6,
                f"price_{unit}": grade.price - levy,
                f"break_even_{unit}": max(even - levy, 0.0) if np.isfinite(even) else np.nan,
                **compared.stocking(np.array([k])),
                "share": pieces[prices.argmin(axis=0) == k].sum() / pieces.sum(),
                "cannot_carry": int(np.isinf(prices[k]).sum()),
                "needed": bool(np.isinf(rival).any()),
            }
        )
    return pd.DataFrame(rows)


def _stocking(compared: _Compared) -> list[dict[str, Any]]:
    """The best 1, 2, 3… grades, until more save nothing; then every second from the strongest."""
    costs = compared.prices * compared.metres
    useful = np.unique(costs.argmin(axis=0)).size
    sets = [("best", _best_set(costs, size)) for size in range(1, useful + 1)]
    if len(costs) > 2:
        order = np.argsort([-grade.strength for grade in compared.grades], kind="stable")
        sets.append(("every second", np.sort(order[::2])))
    return [
        {
            "material": compared.material,
            "rule": rule,
            "grades": stocked.size,
            "stocked": ", ".join(compared.grades[k].name for k in stocked),
            **compared.stocking(stocked),
        }
        for rule, stocked in sets
    ]


def _best_set(costs: Floats, size: int) -> Ints:
    if comb(len(costs), size) * costs.shape[1] * size <= _ENUMERATED:
        return ranked_subsets(costs, size)[0][1]
    lost = 2 * np.where(np.isfinite(costs), costs, 0).max(axis=0).sum()
    return np.sort(select(np.minimum(costs, lost).T, size, time_limit=None).chosen)


def _cheapest(compared: _Compared, members: Demand, ids: list[str]) -> pd.DataFrame:
    names = np.array([grade.name for grade in compared.grades], dtype=object)
    order = np.argsort(compared.prices, axis=0, kind="stable")[:2]
    best, second = np.take_along_axis(compared.prices, order, axis=0)
    rivalled = np.isfinite(second)
    load = members.worst(members.load)
    return pd.DataFrame(
        {
            "material": compared.material,
            "id": ids,
            "span_m": np.round(members.worst(members.span), 9),
            "load_kN_m": np.round(np.where(load > 0, load, np.nan) / 1e3, 9),
            "cheapest": names[order[0]],
            "runner_up": np.where(rivalled, names[order[1]], ""),
            "margin": np.where(rivalled, second / best - 1, np.nan),
        }
    )
