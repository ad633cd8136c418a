"""The study's answer: each member's own best section, and the catalogue of the form asked for."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from optim.catalogue.candidates import FULL_SIZE, QUICK_SIZE, CandidateGenerator
from optim.catalogue.effort import Clock, Effort, Workers
from optim.catalogue.factory import Factory
from optim.catalogue.forms.audit import Audit, audit
from optim.catalogue.forms.concretes import (
    best_concretes,
    concrete_designs,
    renumbered,
    with_concretes,
)
from optim.catalogue.forms.free_types import best_types, own_types
from optim.catalogue.forms.grades import UnservedError, best_grades
from optim.catalogue.forms.moulds import best_moulds
from optim.catalogue.production.beds import BedProducer
from optim.catalogue.production.moulds import MouldProducer
from optim.catalogue.production.producer import Producer
from optim.catalogue.products import own_products
from optim.catalogue.task import Catalogue, Task
from optim.model import Designs, InfeasibleError, Ints
from studies.inputs.catalogue_form import ExistingTypes
from studies.inputs.problem import CatalogueProblem
from studies.progress import Progress, silent
from studies.solving.messages import NAMED, unserved_message, why_no_grade, why_no_type
from studies.solving.too_few import too_few_types


class NoneServedError(InfeasibleError):
    """The existing types of an audit carry no member at all."""


@dataclass(frozen=True)
class Solution:
    """``task`` and ``ideal`` hold the members that the catalogue serves: all, but in an audit."""

    task: Task
    ideal: Designs
    catalogue: Catalogue
    generator: CandidateGenerator
    audit: Audit | None = None
    producer: Producer | None = None  # where the factory states its beds or moulds

    @property
    def served(self) -> Ints:
        """Those members' places among the schedule's distinct ones."""
        return self.audit.served if self.audit else np.arange(len(self.task.members))

    @cached_property
    def own(self) -> Catalogue:
        """The members' own best sections, as the different products that they are."""
        return own_products(self.task, self.ideal)

    @cached_property
    def own_made(self) -> Catalogue:
        """``own``, with the casts that it would take."""
        return self.producer.as_given(self.own) if self.producer else self.own

    def without_candidates(self) -> "Solution":
        """This solution without its tables of candidates, which are slow to copy to a worker."""
        return replace(self, generator=CandidateGenerator(self.generator.task))


def task_of(
    problem: CatalogueProblem, thorough: bool = True, workers: Workers | None = None
) -> Task:
    """The problem as the catalogue solvers take it. Money plays no part in a carbon objective."""
    form, choices = problem.form, problem.designer.choices
    factory = problem.factory if problem.objective == "cost" else Factory()
    objective = replace(choices.objective, mass=factory.erection)
    spans = problem.schedule.members.span
    one_length = bool(form.types) and spans.min() == spans.max() and not problem.factory.bed
    return Task(
        problem.designer.given(replace(choices, objective=objective)),
        problem.schedule.members,
        problem.schedule.pieces,
        form.lengths == "cut" and not one_length,  # with one span, nothing is cut
        factory,
        Effort(problem.gap, thorough, Clock(problem.time_limit), workers or Workers()),
        problem.designer.speed,
        *(problem.schedule.order if problem.factory.bed else ()),
    )


def producer_of(problem: CatalogueProblem, task: Task) -> Producer:
    """What turns the task's catalogues into the factory's work."""
    form = problem.form
    if task.factory.bed:
        return BedProducer(task, bool(form.concretes))
    if task.factory.mould_life:
        return MouldProducer(task, bool(form.types or form.existing))
    return Producer(task)


OnSized = Callable[[CatalogueProblem, Solution], None]
"""Before free types are chosen, it gets the solution of the members' own best sections."""


def select_catalogue(
    problem: CatalogueProblem,
    thorough: bool = True,
    progress: Progress = silent,
    workers: Workers | None = None,
    on_sized: OnSized | None = None,
) -> Solution:
    """Solve the problem. Without ``thorough`` the answer is quicker, and its bound looser."""
    task = task_of(problem, thorough, workers)
    report = partial(progress, "Choosing the catalogue", 0, 1)
    clock = task.effort.clock
    quiet, clock.on_check = clock.on_check, report
    try:
        report()
        return _solution(problem, task, on_sized)
    finally:
        clock.on_check = quiet


def select_or_mark(
    problem: CatalogueProblem,
    thorough: bool = True,
    progress: Progress = silent,
    workers: Workers | None = None,
    on_sized: OnSized | None = None,
) -> tuple[CatalogueProblem, Solution]:
    """As ``select_catalogue``, with the problem that was solved.

    A short member's limit of scope can bind the longer type that it shares, and leave no
    catalogue. As a last resort such members pass the limit, and are marked.
    """
    try:
        return problem, select_catalogue(problem, thorough, progress, workers, on_sized)
    except InfeasibleError:
        if designer := problem.designer.beyond_scope():
            marking = replace(problem, designer=designer)
            with suppress(InfeasibleError):
                return marking, select_catalogue(marking, thorough, progress, workers, on_sized)
        raise


def ideal_designs(problem: CatalogueProblem, workers: Workers | None = None) -> Designs:
    """Each distinct member's own best section; an ``InfeasibleError`` if some have none."""
    members = problem.schedule.members
    ideal = problem.ideal(workers or Workers())
    if not ideal.feasible.all():
        failing = np.flatnonzero(~ideal.feasible)
        reasons = problem.designer.obstacles(members.take(failing[:NAMED]))
        raise InfeasibleError(unserved_message(problem, "Nothing can carry", failing, reasons))
    return ideal


def _solution(problem: CatalogueProblem, task: Task, on_sized: OnSized | None) -> Solution:
    if problem.form.existing:
        return _audited(problem, task, problem.form.existing)
    ideal = ideal_designs(problem, task.effort.workers)
    producer = producer_of(problem, task)
    generator, own = CandidateGenerator(producer.guide), own_products(task, ideal)
    free, factory = not problem.form.concretes and problem.form.types, task.factory
    paid_for = factory.prices_variety or factory.per_mould or factory.erection or factory.is_planned
    if free and not paid_for and (free == "auto" or len(own.designs) <= free):
        return Solution(task, ideal, own.proven(own.total), generator)
    if on_sized and free:
        generator.prepare(FULL_SIZE, QUICK_SIZE)  # for the solve and the curve
        on_sized(problem, Solution(task, ideal, own, generator, producer=producer))
    try:
        most = np.inf if problem.form.types == "auto" else int(problem.form.types or 0)
        best = producer.best(partial(_catalogue, problem, generator), most)
        return Solution(task, ideal, best, generator, producer=producer)
    except UnservedError as error:
        reasons = [
            why_no_grade(problem, error.grades, k) for k in range(len(error.members))[:NAMED]
        ]
        raise InfeasibleError(
            unserved_message(problem, "The grades cannot serve", np.array(error.members), reasons)
        ) from error
    except InfeasibleError as error:
        if not (isinstance(free, int) and free and task.effort.thorough):
            raise
        raise type(error)(too_few_types(problem, task, free, len(own.designs))) from error


def _audited(problem: CatalogueProblem, task: Task, existing: ExistingTypes) -> Solution:
    """Where nothing on offer carries a member, its existing type stands as its own best."""
    ideal = problem.ideal(task.effort.workers)
    made, objective = existing.designs, task.designer.choices.objective
    made = replace(made, price=objective.price(made.cost, made.carbon, made.mass))
    if (
        found := audit(task, existing.types, made, ideal.feasible, partial(producer_of, problem))
    ) is None:
        every = np.arange(len(task.members))
        reasons = (why_no_type(problem, k) for k in every[:NAMED].tolist())
        raise NoneServedError(
            unserved_message(problem, "No existing type can carry", every, reasons)
        )
    part, ideal = task.only(found.served), ideal.take(found.served)
    source = np.where(ideal.feasible, np.arange(len(ideal)), len(ideal) + found.today.type_of)
    ideal = Designs.joined([ideal, existing.designs.take(found.in_use)]).take(source)
    producer = producer_of(problem, part)
    return Solution(part, ideal, found.today, CandidateGenerator(producer.guide), found, producer)


def _catalogue(problem: CatalogueProblem, generator: CandidateGenerator, whole: Task) -> Catalogue:
    form = problem.form
    if form.stocked is not None:
        subset, free = np.array(form.stocked), replace(problem, form=replace(form, stocked=None))
        return renumbered(_catalogue(free, generator, with_concretes(whole, subset)), subset)
    as_read = whole.designer.choices == generator.task.designer.choices

    def of_form(task: Task, cutoff: float) -> Catalogue:
        if form.types:
            limit = None if form.types == "auto" else form.types
            shared = task is whole and as_read and task.factory == generator.task.factory
            return best_types(task, limit, cutoff, generator if shared else None)
        if form.moulds:
            return best_moulds(task, form.moulds)
        if form.grades:
            return best_grades(task, problem.form.span, problem.form.load)
        return own_types(task)

    if not form.concretes:
        return of_form(whole, np.inf)
    factory = whole.factory

    def alone() -> list[Designs]:
        if factory.erection or not as_read:  # erection is in the task's objective alone
            return concrete_designs(whole.designer, whole.members)
        return problem.by_concrete

    nested = bool(form.types) or not factory.prices_variety  # fewer concretes may mean fewer types
    return best_concretes(whole, form.concretes, of_form, alone, nested)
