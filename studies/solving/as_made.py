"""The schedule and the solution as the beds make them, for the tables and the sheets."""

from dataclasses import replace

import numpy as np

from studies.inputs.problem import CatalogueProblem
from studies.solving.selection import Solution


def as_made(problem: CatalogueProblem, solution: Solution) -> tuple[CatalogueProblem, Solution]:
    """With a row for each type that a row's pieces are cast in, and each such row as a member."""
    task, catalogue, schedule = solution.task, solution.catalogue, problem.schedule
    if not (casts := catalogue.casts) or not task.order:
        return problem, solution
    pairs, same = np.unique([casts.line, casts.type_of], axis=1, return_inverse=True)
    (line, type_of), counts = pairs, np.bincount(same.ravel(), casts.count).astype(np.int64)
    left = np.setdiff1d(np.arange(len(schedule.ids)), task.order.row)  # that no type carries
    rows = np.append(task.order.row[line], left)
    order = np.argsort(rows, kind="stable")
    made = schedule.by_row(rows[order], np.append(counts, schedule.quantity[left])[order])
    member = task.order.member[line]
    task = replace(task.only(member), pieces=1.0 * counts, order=None)
    task = replace(task, piece_length=made.lengths[served := np.argsort(order)[: line.size]])
    catalogue = replace(catalogue, type_of=type_of, casts=None)
    audit = solution.audit and replace(solution.audit, served=served, today=catalogue)
    ideal = solution.ideal.take(member)
    solution = replace(solution, task=task, ideal=ideal, catalogue=catalogue, audit=audit)
    return replace(problem, schedule=made), solution
