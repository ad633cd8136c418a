"""A catalogue's types: their names, and the load cases for which they are listed and checked."""

from dataclasses import replace

import numpy as np

from optim.catalogue.load_cases import heaviest_cases
from optim.catalogue.task import Catalogue, Task, is_loaded
from optim.model import Demand, Floats, Ints
from studies.inputs.problem import CatalogueProblem
from studies.solving.selection import Solution


def type_names(
    problem: CatalogueProblem, solution: Solution, catalogue: Catalogue
) -> tuple[list[str], Ints]:
    """Each type's name, and the order in which to list them."""
    if solution.audit and problem.form.existing and catalogue is solution.audit.today:
        names = [problem.form.existing.names[k] for k in solution.audit.in_use]
        return names, np.arange(len(names))
    designs, types = catalogue.designs, catalogue.types
    keys = [designs.price] if solution.task.cut else [designs.price, catalogue.length]
    order = np.lexsort([types.worst(types.load), *keys])
    return [f"{problem.prefix}T{place + 1}" for place in np.argsort(order)], order


def hardest_cases(members: Demand, by_case: Floats) -> Ints:
    """Each member's case of greatest utilisation."""
    return np.lexsort((-by_case, members.member))[members.first]


def checked_cases(solution: Solution, catalogue: Catalogue) -> Demand:
    """Each type's load cases. An existing type is judged by the members that it serves."""
    if not (solution.audit and catalogue is solution.audit.today):
        return catalogue.types
    task, type_of = solution.task, catalogue.type_of
    return task.as_made(task.members, catalogue.length[type_of]).grouped(type_of)


def listed_members(task: Task, catalogue: Catalogue) -> Demand:
    """The cases behind each member's utilisation: those of its piece, as that is made.

    A member given by loads shows its use at its own span; its type's row shows the whole length's.
    """
    if is_loaded(task.members):
        return task.members
    return task.as_made(task.members, catalogue.length[catalogue.type_of])


def listed_cases(solution: Solution, catalogue: Catalogue, cases: Demand, used: Floats) -> Demand:
    """What each type's row shows. Loads are those of one case, never the greatest of each.

    ``used`` is the utilisation in each of the checked ``cases``.
    """
    task, each = solution.task, np.arange(len(cases))
    shown = cases
    if is_loaded(task.members):
        if not task.cut:
            cases = heaviest_cases(replace(cases, member=np.arange(used.size)), cases.member)
            designs = catalogue.designs.take(cases.member)
            single = replace(cases, member=np.arange(cases.member.size))
            used = task.utilisation(designs, single, single.span)
        shown = cases.cases(hardest_cases(cases, used), each)
    elif (turned := task.designer.turned(catalogue.designs, cases)).any():
        mx, my = np.where(turned, [cases.my, cases.mx], [cases.mx, cases.my])
        mx2, my2 = np.where(turned, [cases.my2, cases.mx2], [cases.mx2, cases.my2])
        vx, vy = np.where(turned, [cases.vy, cases.vx], [cases.vx, cases.vy])
        shown = replace(cases, mx=mx, my=my, mx2=mx2, my2=my2, vx=vx, vy=vy)
    if solution.audit and catalogue is solution.audit.today and not task.cut:
        rated = catalogue.types.load[shown.member]
        one_dead = np.ptp(task.members.dead) == 0  # the rating names no dead load of its own
        load = np.where(np.isfinite(rated) & one_dead, rated, shown.load)
        shown = replace(shown, span=catalogue.length[shown.member], load=load)
    return shown
