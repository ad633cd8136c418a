"""The study's ``catalogue`` in SI units."""

import re
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Literal

import numpy as np

from costdata.library import name_key
from costdata.units import Reading, Units, factor
from optim.catalogue.forms.rounding import GradeRule
from optim.catalogue.load_cases import heaviest_cases
from optim.catalogue.load_table import greatest_loads
from optim.catalogue.task import has_loads
from optim.model import PASSES, Choices, Demand, Designer, Designs, ExistingSection
from studies.inputs.actions import load_width
from studies.inputs.designers.setup import Setup
from studies.inputs.load_table import load_table_cases
from studies.inputs.schedule import Schedule
from studies.reading.errors import suggest
from studies.reading.yaml_file import Key
from studies.schema.catalogue import ExistingType, LoadAxis, SpanAxis
from studies.schema.values import Values


@dataclass(frozen=True)
class ExistingTypes:
    """A producer's present types. A span or load that was not stated is no limit."""

    names: list[str]
    types: Demand
    designs: Designs


@dataclass(frozen=True)
class CatalogueForm:
    """The catalogue asked for. At most one of grades, types, moulds and existing is set."""

    lengths: Literal["fixed", "cut"] = "fixed"
    types: int | Literal["auto"] | None = None
    moulds: int | None = None
    concretes: int | None = None
    grades: bool = False
    span: GradeRule = field(default_factory=GradeRule)  # how spans are rounded up to grades
    load: GradeRule = field(default_factory=GradeRule)
    existing: ExistingTypes | None = None
    stocked: tuple[int, ...] | None = None  # in a building, the concretes that it may use

    @property
    def name(self) -> str:
        """The form's name in ``summary.json``."""
        forms = (f for f in ("grades", "types", "moulds", "existing") if getattr(self, f))
        return next(forms, "none")


def read_form(setup: Setup, schedule: Schedule, designer: Designer) -> CatalogueForm:
    """The study's catalogue, with its grading rules converted and its existing types designed."""
    catalogue = setup.study.catalogue
    form = CatalogueForm(catalogue.lengths, catalogue.types, catalogue.moulds, catalogue.concretes)
    if catalogue.existing:
        return replace(form, existing=_existing(setup, designer, catalogue.existing))
    if catalogue.grades is None:
        return form
    if not has_loads(schedule.members):
        message = (
            "needs members given by span and uniform load; group these with `types` or `moulds`"
        )
        raise setup.document.error(("catalogue", "grades"), message)
    written = Units(schedule.system)  # a series counts in these, whatever the report shows
    if schedule.load_width:
        unit = schedule.load_width / written.scale("area_load")
    else:
        unit = 1 / written.scale("line_load")
    span = _rule(setup, catalogue.grades.span, 1 / written.scale("span"))
    load = _rule(setup, catalogue.grades.load, unit)
    step = catalogue.grades.load and catalogue.grades.load.step
    if schedule.load_width and isinstance(step, Reading) and not step.unit:
        doubt = (
            f"is taken as {step.value / factor('', 'line_load')[0]:g} kN/m, but loads are per area"
        )
        setup.pricing.warnings.append(
            setup.document.problem(
                ("catalogue", "grades", "load", "step"), f"{doubt}; add its unit"
            )
        )
    return replace(form, grades=True, span=span, load=load)


def _per_metre(setup: Setup, given: Reading | Values) -> float:
    return load_width(setup.study, setup.document) if given.kind == "area_load" else 1.0


def _rule(setup: Setup, axis: SpanAxis | LoadAxis | None, unit: float) -> GradeRule:
    if axis is None:
        return GradeRule()
    if axis.values:
        return GradeRule(
            values=tuple(v * _per_metre(setup, axis.values) for v in axis.values.values)
        )
    step = axis.step
    if isinstance(step, Reading):
        step = step.value * _per_metre(setup, step)
    return GradeRule(
        axis.count, step, axis.ratio, int(axis.series[1:]) if axis.series else None, None, unit
    )


def _existing(setup: Setup, designer: Designer, entries: tuple[ExistingType, ...]) -> ExistingTypes:
    names = [entry.name or f"T{number}" for number, entry in enumerate(entries, 1)]
    demand = setup.demand
    spans, loads, designs = [], [], []
    for index, entry in enumerate(entries):
        key: Key = ("catalogue", "existing", index)
        if names[index] in names[:index]:
            raise setup.document.error((*key, "name"), "is used twice; give each type its own name")
        fixed = setup.study.catalogue.lengths == "fixed" and not setup.study.tables_only
        if entry.span is None and fixed:
            raise setup.document.error((*key, "span"), "is missing; a fixed type has one length")
        spans.append(entry.span or demand.span.max())
        loads.append(entry.load.value * _per_metre(setup, entry.load) if entry.load else np.inf)
        designs.append(_section(setup, designer, entry, (spans[-1], loads[-1]), key))
        b, h = float(designs[-1].width[0]), float(designs[-1].depth[0])
        if not designer.choices.admits(b, h):
            message = f"has h/b = {h / b:.3g}, over `limits.depth_to_width`; raise or remove that"
            raise setup.document.error(key, message)
    types = Demand.of(np.array(spans), load=np.array(loads), dead=demand.dead.min())
    return ExistingTypes(names, types, Designs.joined(designs))


def _rated_cases(members: Demand, span: float, load: float) -> Demand:
    """The rated load beside the least dead load, and the loads of the members within the rating."""
    within = np.flatnonzero((members.span <= span * PASSES) & (members.load <= load * PASSES))
    cases = Demand.of(span, load=load, dead=members.dead.min()).joined(members.take(within))
    cases = replace(cases, max_depth=np.full(len(cases), np.inf))
    return heaviest_cases(cases, np.zeros(len(cases), dtype=int))


def _section(
    setup: Setup, designer: Designer, entry: ExistingType, rating: tuple[float, float], key: Key
) -> Designs:
    choices = designer.choices
    concretes = _named(
        setup, entry.concrete, [c.name for c in choices.concretes], (*key, "concrete")
    )
    steels = _named(setup, entry.steel, [s.name for s in choices.steels], (*key, "steel"))
    strands = _named(setup, entry.strand, [s.name for s in choices.strands], (*key, "strand"))
    if setup.study.prestress:
        choices = _with_profile(setup, choices, entry, key)
    if entry.strands:
        names = [s.name for s in choices.strands]
        kinds = [
            _named(setup, group.strand or entry.strand, names, (*key, "strands", k, "strand"))
            for k, group in enumerate(entry.strands)
        ]
        strands = max(kinds, key=len)
        if len(choices.profiles) > 1 or max(map(len, (concretes, steels, strands))) > 1:
            message = "states its strands, so it needs its profile, concrete, strand and steel too"
            raise setup.document.error(key, message)
        groups = tuple((group.count, group.height) for group in entry.strands)
        sleeved = (group.debonded or 0.0 for group in entry.strands)
        each = tuple((kind, length) for (kind,), length in zip(kinds, sleeved, strict=True))
        made = ExistingSection(
            *choices.outlines[0],
            concretes[0],
            max(steels, default=0),
            None,
            entry.bars,
            choices.profiles[0],
            max((kind for kind, _ in each), key=lambda k: getattr(choices.strands[k], "area", 0)),
            groups,
            kinds=each,
        )
        return _with_strands(setup, designer, made, rating, key)
    widths = [entry.width] if entry.width else sorted({b for b, _ in choices.outlines})
    if entry.steel_area or entry.bars:
        if entry.depth is None or len(widths) + len(concretes) + len(steels) > 3:
            message = "states its steel, so it needs its depth, width, concrete and steel too"
            raise setup.document.error(key, message)
        try:
            return designer.existing(
                ExistingSection(
                    widths[0], entry.depth, concretes[0], steels[0], entry.steel_area, entry.bars
                )
            )
        except ValueError as error:
            raise setup.document.error(key, str(error)) from error
    if entry.span is None or entry.load is None or not has_loads(setup.demand):
        raise setup.document.error(key, "needs its `span` and `load`, or its section and steel")
    depths = [entry.depth] if entry.depth else sorted({h for _, h in choices.outlines})
    if choices.profiles:
        fit = [
            np.isclose(widths, b).any() & np.isclose(depths, h).any() for b, h in choices.outlines
        ]
        if not (kept := np.flatnonzero(fit)).size:
            raise setup.document.error(key, "has the width and depth of none of the profiles")
        choices = choices.only(kept)
    else:
        every = tuple(product(widths, depths))
        choices = replace(choices, outlines=setup.offering(every).outlines)
    own = replace(
        choices,
        concretes=tuple(choices.concretes[c] for c in concretes),
        steels=tuple(choices.steels[s] for s in steels),
        strands=tuple(choices.strands[s] for s in strands),
        depth_range=0.0 if entry.depth else choices.depth_range,
    )
    rated = _rated_cases(setup.demand, *rating)
    found = designer.given(own).design(rated)
    if not found.feasible[0]:  # it is made already, so practice cannot rule it out
        designer = designer.code_alone()
        found = designer.given(own).design(rated)
    if not found.feasible[0]:
        why = re.sub("(?i) in `demand`,?", "", designer.given(own).obstacles(rated)[0])
        for name in ("width", "depth", "profile"):  # its own stand in place of the member's
            why = re.sub(f"`member.{name}s?`", f"`{name}`", why) if getattr(entry, name) else why
        raise setup.document.error(key, f"cannot carry its own span and load: {why}")
    return replace(
        found,
        concrete=np.array(concretes)[found.concrete],
        steel=np.array(steels or [0])[found.steel],
        strand=None if found.strand is None else np.array(strands)[found.strand],
    )


def _with_profile(setup: Setup, choices: Choices, entry: ExistingType, key: Key) -> Choices:
    """The choices of a pretensioned type, whose profile need not be one that the study offers."""
    for name in ("width", "depth", "steel_area", *["bars"] * (not entry.strands)):
        if getattr(entry, name):
            message = "does not describe a pretensioned type; give its `profile` and `strands`"
            raise setup.document.error((*key, name), message)
    if entry.profile is None:
        return choices
    known = setup.study.profiles
    own = known[_named(setup, entry.profile, [p.name for p in known], (*key, "profile"))[0]]
    return replace(choices, outlines=((own.width, own.depth),), profiles=(own.name,))


def _with_strands(
    setup: Setup, designer: Designer, made: ExistingSection, rating: tuple[float, float], key: Key
) -> Designs:
    """Links and top bars that it leaves out suit the members, its rating and a stated table."""
    try:
        strongest = designer.existing(made)
    except ValueError as error:
        raise setup.document.error(key, str(error)) from error
    study, cases = setup.study, setup.demand
    if np.isfinite(rating[1]):
        cases = cases.joined(Demand.of(rating[0], load=rating[1], dead=cases.dead.min()))
    table = load_table_cases(study, setup.document, setup.demand, setup.units)
    if table and (study.load_table.span or study.tables_only) and designer.choices.steels:
        entries = Demand.of(table.spans[:, None], dead=table.dead)
        load = greatest_loads(designer, strongest.take(0 * entries.member), entries)[0]
        cases = cases.joined(replace(entries, load=np.nan_to_num(load)))
    return designer.existing(replace(made, cases=cases))


def _named(setup: Setup, name: str | None, names: list[str], key: Key) -> list[int]:
    places = [k for k, own in enumerate(names) if name is None or name_key(own) == name_key(name)]
    if name and not places:
        raise setup.document.error(key, f"{name!r} is not in the study; {suggest(name, names)}")
    return places
