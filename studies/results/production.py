"""``casts.csv`` and ``factory.csv``: the plan of the beds, and what standardising saves on what."""

from typing import Any

import numpy as np
import pandas as pd

from optim.catalogue.production.costs import itemised, moulds_needed, quantities
from optim.catalogue.task import Catalogue, Task, mould_of
from studies.inputs.problem import CatalogueProblem
from studies.solving.costs import costing, totals
from studies.solving.selection import Solution
from studies.solving.type_cases import type_names


def summary(problem: CatalogueProblem, solution: Solution) -> dict[str, Any]:
    """The further keys of ``summary.json``, where the study states beds or moulds."""
    if not problem.factory.is_planned:
        return {}
    (task, made), (_, own) = (costing(problem, solution.task, c) for c in _both(solution))
    table = _items(problem, solution)
    found: dict[str, Any] = {
        "savings_by_item": dict(zip(table["item"], table["saving_cost"], strict=True))
    }
    if not (made.casts and own.casts and task.factory.bed):
        needed = (int(moulds_needed(task, each).sum()) for each in (made, own))
        return found | dict(zip(("moulds_needed", "own_moulds_needed"), needed, strict=True))
    count, upgraded = int(made.casts.cast[-1]) + 1, _upgraded(task, made)
    return found | {
        "casts": count,
        "own_casts": int(own.casts.cast[-1]) + 1,
        "bed_use": float(quantities(task, made)[1].sum() / (count * task.factory.bed.length)),
        "upgraded": int(made.casts.count @ upgraded),
        "bed": {f"{name}_m": size for name, size in task.factory.bed.sizes.items()},
        "mixed_profiles": _in_several_profiles(problem, task, made),
    }


def tables(problem: CatalogueProblem, solution: Solution) -> dict[str, pd.DataFrame]:
    """Those that the study's factory has."""
    if not problem.factory.is_planned:
        return {}
    found = {"factory": _items(problem, solution)}
    task, made = costing(problem, solution.task, solution.catalogue)
    names = np.array(type_names(problem, solution, solution.catalogue)[0], dtype=object)
    if made.casts:
        return found | {"casts": _casts(problem, task, made, names)}
    mould, pieces = mould_of(made.designs), quantities(task, made)[0]
    one = np.unique(mould, return_index=True)[1]
    columns = {
        "width_mm": np.round(made.designs.width[one] * 1e3, 9),
        "depth_mm": np.round(made.designs.depth[one] * 1e3, 9),
        "types": [", ".join(sorted(names[mould == k], key=_numbered)) for k in range(one.size)],
        "pieces": np.rint(np.bincount(mould, pieces)).astype(int),
        "moulds_needed": moulds_needed(task, made),
    }
    return found | {"outlines": pd.DataFrame(columns)}


def _numbered(name: str) -> tuple[int, str]:
    return len(name), name


def _both(solution: Solution) -> tuple[Catalogue, Catalogue]:
    return solution.catalogue, solution.own_made


def _items(problem: CatalogueProblem, solution: Solution) -> pd.DataFrame:
    """Each item's cost with every piece in its own best section, and with the catalogue."""
    costs = []
    for catalogue in _both(solution)[::-1]:
        costs.append(itemised(*costing(problem, solution.task, catalogue)))
        if erection := problem.factory.erection:
            costs[-1]["erection"] = erection * totals(problem, solution.task, catalogue).mass
    table = pd.DataFrame(costs, index=["own_cost", "catalogue_cost"]).T.fillna(0.0).round(9)
    saving = table["own_cost"] - table["catalogue_cost"]
    return table.assign(saving_cost=saving).rename_axis("item").reset_index()


def _in_several_profiles(problem: CatalogueProblem, task: Task, made: Catalogue) -> list[str]:
    """The ids of the rows whose pieces are not all cast in one profile."""
    assert made.casts
    assert task.order
    lines = np.unique([made.casts.line, mould_of(made.designs)[made.casts.type_of]], axis=1)[0]
    rows = task.order.row[np.bincount(lines, minlength=task.order.row.size) > 1]
    return list(dict.fromkeys(problem.schedule.ids[row] for row in rows))


def _upgraded(task: Task, made: Catalogue) -> np.ndarray:
    """For each entry of the casts, whether a cheaper type of the catalogue serves it."""
    assert made.casts
    assert task.order
    price, own = made.designs.price, made.type_of[task.order.member[made.casts.line]]
    return np.asarray(price[made.casts.type_of] > price[own] * (1 + 1e-12))


def _casts(problem: CatalogueProblem, task: Task, made: Catalogue, names: Any) -> pd.DataFrame:
    """A row for each piece. A lot's casts go by profile, and a cast's pieces longest first.

    Half of the end waste lies at each end of the bed, and a kerf follows each piece.
    """
    casts, order, bed, schedule = made.casts, task.order, task.factory.bed, problem.schedule
    assert casts
    assert order
    assert bed
    entry = np.repeat(np.arange(casts.count.size), casts.count)
    line, kind = casts.line[entry], casts.type_of[entry]
    first = casts.type_of[np.unique(casts.cast, return_index=True)[1]][casts.cast[entry]]
    keys = made.designs.price[first], mould_of(made.designs)[first], order.lot[line]
    listed = np.lexsort((line, -order.length[line], casts.cast[entry], *keys))
    entry, line, kind = entry[listed], line[listed], kind[listed]
    row, new = order.row[line], np.diff(casts.cast[entry], prepend=-1) != 0
    taken = pd.Series(order.length[line] + bed.kerf).groupby(np.cumsum(new)).cumsum().to_numpy()
    return pd.DataFrame(
        {
            "lot": np.array(schedule.lots, dtype=object)[row],
            "cast": np.cumsum(new),
            "type": names[kind],
            "id": np.array(schedule.ids, dtype=object)[row],
            "start_m": np.round(bed.end_waste / 2 + taken - order.length[line] - bed.kerf, 9) + 0.0,
            "length_m": np.round(order.length[line], 9),
            "upgraded": _upgraded(task, made)[entry],
        }
    )
