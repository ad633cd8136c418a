"""A study, read once and converted to what the engineering takes."""

import hashlib
from dataclasses import dataclass, field, replace
from pathlib import Path

from costdata.units import Units
from optim.model import Choices, Objective
from studies.inputs.catalogue_form import read_form
from studies.inputs.designers import build_designer, refuse_prestress_without_rules
from studies.inputs.designers.setup import Setup
from studies.inputs.factory import read_factory, require_room
from studies.inputs.load_table import load_table_cases, without_demand
from studies.inputs.pricing import Pricing
from studies.inputs.problem import CatalogueProblem, Scenario
from studies.inputs.schedule import Schedule, read_demand
from studies.reading.elements import Elements
from studies.reading.errors import InputError, Problem
from studies.reading.schedule_table import ScheduleTable
from studies.reading.validation import ValidationNotes, validate
from studies.reading.yaml_file import Document
from studies.schema.kinds import KINDS
from studies.schema.study import Study


class FromFiles:
    """What was read from files, with the SHA-256 of each."""

    hashes: dict[Path, str]

    @property
    def files(self) -> list[Path]:
        """The files that it was read from."""
        return list(self.hashes)

    @property
    def fingerprint(self) -> str:
        """One SHA-256 of all the inputs."""
        return hashlib.sha256("".join(self.hashes.values()).encode()).hexdigest()


@dataclass(frozen=True)
class StudyInputs(FromFiles):
    """A study's problem, and where it came from. Later stages take only the parts they need."""

    study: Study
    document: Document
    problem: CatalogueProblem
    pricing: Pricing
    warnings: tuple[Problem, ...]
    hashes: dict[Path, str]  # SHA-256 of each input
    scenarios: dict[str, Scenario] = field(default_factory=dict)
    elements: Elements = field(default_factory=Elements)  # of the demand's file, if it was read

    @property
    def small_files(self) -> dict[str, Path]:
        """The price list and the user's own annex, where the study names them."""
        annex = self.problem.national and self.problem.national.file
        named = [*(("price list", file) for file in self.pricing.files), ("annex", annex)]
        return {name: file for name, file in named if file}

    @property
    def title(self) -> str:
        """The study's title, or its file's name."""
        return self.study.title or self.document.path.stem

    @property
    def upright(self) -> bool:
        """Whether the members are columns or piles, which have a length rather than a span."""
        return KINDS[self.study.member.kind].axial


def study_inputs(
    document: Document, schedule: Schedule | None = None, hashes: dict[Path, str] | None = None
) -> StudyInputs:
    """Validate and convert a study, without its scenarios.

    A ``schedule`` and ``hashes`` that are known save reading the schedule's file again.
    """
    notes = ValidationNotes()
    study = validate(Study, document, notes)
    refuse_prestress_without_rules(study, document)
    pricing = Pricing(study, document)
    concretes = pricing.concretes()
    objective = Objective(0.0, 1.0) if study.objective == "carbon" else Objective()
    choices = Choices(concretes, pricing.steels(concretes), (), 0.0, pricing.rates(), objective)
    choices = replace(choices, strands=pricing.strands(concretes))
    factory = read_factory(study, pricing)
    read: list[ScheduleTable] = []
    try:
        if study.tables_only:
            schedule = schedule or without_demand(study, document)
        schedule = schedule or read_demand(study, document, read.append)
    except InputError as error:
        pricing.problems.extend(error.problems)
    if pricing.problems or schedule is None:
        raise InputError(*pricing.problems)
    if choices.rates.per_bar:
        lengths = schedule.members.worst(schedule.members.span)
        mean = float(schedule.pieces @ lengths / schedule.pieces.sum())
        choices = replace(choices, rates=replace(choices.rates, piece_length=mean))
    units = Units(study.units or schedule.system)
    if factory.bed and not study.tables_only:
        require_room(document, schedule, factory.bed, units)
    setup = Setup(study, document, choices, schedule.members, units, pricing)
    designer = build_designer(setup)
    problem = CatalogueProblem(
        schedule=schedule,
        designer=designer,
        form=read_form(setup, schedule, designer),
        factory=factory,
        code=study.code,
        objective=study.objective,
        carbon_price=pricing.levy,
        carbon_known=pricing.carbon_known,
        gap=1e-9 if study.solver.gap is None else study.solver.gap,
        time_limit=study.solver.time_limit,
        units=units,
        load_table=load_table_cases(study, document, schedule.members, units),
        national=setup.national_choices,
    )
    if pricing.problems:
        raise InputError(*pricing.problems)
    warnings = [*notes.warnings(document), *pricing.warnings, *schedule.warnings]
    if len(pricing.dates) > 1:
        message = f"prices of different dates are mixed ({', '.join(pricing.dates)}); check them"
        warnings.append(document.problem(("price_date",), message).minor())
    files = [
        document.path,
        *pricing.files,
        *filter(None, [setup.national_choices.file, schedule.file]),
    ]
    hashes = hashes or {file: document.digest(file) for file in files}
    elements = read[0].elements if read else Elements()
    return StudyInputs(study, document, problem, pricing, tuple(warnings), hashes, {}, elements)
