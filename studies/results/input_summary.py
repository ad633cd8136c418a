"""The study as it was understood, with units: for ``antonov check`` and the report."""

from collections.abc import Iterator

import numpy as np

from costdata.materials import Concrete, Steel
from costdata.units import Units, figures
from optim.catalogue.forms.rounding import GradeRule
from optim.model import Floats
from reports.display import CODES_IN_FULL, counted, swing_text
from reports.load_figure import in_words
from studies.inputs.scenarios import written
from studies.inputs.study_inputs import StudyInputs

_ACTIONS = (
    ("dead", "Dead loads", "line_load"),
    ("side_load", "Side loads", "line_load"),
    ("sagging", "Sagging moments", "moment"),
    ("hogging", "Hogging moments", "moment"),
    ("shear", "Shears", "force"),
    ("axial", "N", "force"),
    ("mx", "Mx", "moment"),
    ("my", "My", "moment"),
    ("mx2", "Mx2", "moment"),
    ("my2", "My2", "moment"),
    ("vx", "Vx", "force"),
    ("vy", "Vy", "force"),
    ("torsion", "Torsion", "moment"),
    ("max_depth", "Greatest depths", "size"),
)


def input_summary(inputs: StudyInputs) -> list[tuple[str, str]]:
    """The study as it was understood: rows of a name and a value, in its unit system."""
    study, choices = inputs.study, inputs.problem.designer.choices
    rows = [
        ("Title", inputs.title),
        ("Code", CODES_IN_FULL.get(study.code, study.code)),
        *_national(inputs),
        *_member(inputs),
    ]
    rows += [("Concrete", _concrete(inputs, concrete)) for concrete in choices.concretes]
    rows += [("Steel", _steel(inputs, steel)) for steel in choices.steels]
    rows += [("Strand", _steel(inputs, strand)) for strand in choices.strands]
    if study.topping and (topping := inputs.pricing.topping()):
        thickness = inputs.problem.units.show(study.topping.thickness, "size")
        rows.append(("Topping", f"{thickness} of {_concrete(inputs, topping)}"))
    rows += _prices(inputs)
    rows += [] if study.tables_only else [*_demand(inputs), ("Catalogue", _catalogue(inputs))]
    if (table := inputs.problem.load_table) and study.load_table.model_fields_set:
        spans, dead = (table.spans, "span"), (table.dead, "line_load")
        shown = [_values(inputs.problem.units, *values) for values in (spans, dead)]
        rows.append(("Load table", f"spans of {shown[0]}; dead load {shown[1]}"))
    rows += _comparisons(inputs)
    rows += [("Assumed", sentence) for sentence in inputs.problem.designer.assumptions]
    return [*rows, ("Not checked", "; ".join(inputs.problem.not_checked))]


def _national(inputs: StudyInputs) -> Iterator[tuple[str, str]]:
    national = inputs.problem.national
    if not (national and national.sources):
        return
    rest = "Only the values below are taken. All others are the recommended ones"
    if national.annex:
        rest = f"{national.annex}. {rest}, which the annex itself may change"
    yield "National values", rest + "."
    for each in national.taken:
        text = "{value} (recommended: {recommended}): {meaning}. From {source}."
        yield each["key"], text.format(**each)


def _values(units: Units, values: Floats, kind: str) -> str:
    distinct = np.unique(values[np.isfinite(values)])
    shown = [figures(value * units.scale(kind), 5) for value in distinct[[0, -1]]]
    if distinct.size <= 6:
        shown = [figures(value * units.scale(kind), 5) for value in distinct]
        return f"{', '.join(shown)} {units.label(kind)}"
    return f"{' to '.join(shown)} {units.label(kind)} ({distinct.size:,} values)"


def _rate(inputs: StudyInputs, amount: float, kind: str = "") -> str:
    units = inputs.problem.units
    money = f"{figures(amount / (units.scale(kind) if kind else 1), 5)} {inputs.pricing.currency}"
    return money.strip() + (f"/{units.label(kind)}" if kind else "")


def _carbon(units: Units, amount: float, kind: str) -> str:
    per = f"{figures(amount / units.scale(kind))} kgCO₂e/{units.label(kind)}"
    return f", {per}" if amount else ""


def _concrete(inputs: StudyInputs, concrete: Concrete) -> str:
    units = inputs.problem.units
    strength = units.show(concrete.strength, "stress")
    weight = units.show(concrete.unit_weight, "unit_weight")
    price = _rate(inputs, concrete.price, "volume") + _carbon(units, concrete.carbon, "volume")
    return f"{concrete.name}: {strength}, {weight}, {price}"


def _steel(inputs: StudyInputs, steel: Steel) -> str:
    units = inputs.problem.units
    price = _rate(inputs, steel.price, "mass") + _carbon(units, steel.carbon, "mass")
    return f"{steel.name}: {units.show(steel.strength, 'stress')}, {price}"


def _member(inputs: StudyInputs) -> Iterator[tuple[str, str]]:
    units = inputs.problem.units
    member, choices = inputs.study.member, inputs.problem.designer.choices
    widths, depths = np.array(choices.outlines).T
    support = f", support {member.support}" if not inputs.upright else ""
    yield "Member", member.kind + support
    circular = inputs.problem.designer.circular
    if not (circular or choices.profiles):
        yield "Width", _values(units, widths, "size")
    if choices.profiles:
        yield "Profiles", ", ".join(choices.profiles)
    elif circular:
        yield "Diameter", _values(units, depths, "size")
    elif np.isinf(choices.depth_range):
        yield "Depth", "free"
    elif choices.depth_range:
        ends = (units.show(depths[0] + more, "size") for more in (0, choices.depth_range))
        yield "Depth", f"any from {' to '.join(ends)}"
    else:
        yield "Depth", _values(units, depths, "size")
    if filler := member.filler:
        used = f", used {filler.reuses:g} times" if filler.reuses > 1 else ""
        yield "Filler", f"{filler.kind}, {100 * filler.share:g} % of b·h{used}"
    if limits := [f"{key} {value:g}" for key, value in inputs.study.limits if value is not None]:
        yield "Limits", ", ".join(limits)


def _prices(inputs: StudyInputs) -> Iterator[tuple[str, str]]:
    rates, factory = inputs.problem.designer.choices.rates, inputs.problem.factory
    for name, amount, kind in (
        ("Formwork", rates.formwork, "surface"),
        ("Transport", rates.transport, "tonnage"),
        ("Each link", rates.per_link, ""),
        ("Erection", factory.erection, "tonnage"),
        ("Each type", factory.per_type, ""),
        ("Each mould", factory.per_mould, ""),
        ("First labour", factory.labour, ""),
        ("Each cast", factory.per_cast, ""),
        ("Each changeover", factory.changeover, ""),
    ):
        if amount:
            yield name, _rate(inputs, amount, kind)
    if rates.per_bar:
        mean = inputs.problem.units.show(rates.piece_length, "span")
        yield "Each bar", f"{_rate(inputs, rates.per_bar)}, spread over the mean length of {mean}"
    if bed := factory.bed:
        sizes = (
            f"{n.replace('_', ' ')} {inputs.problem.units.show(v, 'span')}"
            for n, v in bed.sizes.items()
        )
        yield "Bed", ", ".join(sizes)
    if factory.mould_life:
        yield (
            "Moulds",
            f"{_rate(inputs, factory.mould_price)} each, for {factory.mould_life:g} pieces",
        )
    if factory.learns:
        yield "Learning", f"each doubling of a run multiplies labour by {factory.learning:g}"
    if per_tonne := inputs.problem.carbon_price * 1e3:
        yield "Carbon price", f"{_rate(inputs, per_tonne)} per tonne CO₂e, within the prices above"
    for source in inputs.pricing.sources:
        yield "Prices", source
    yield "Objective", f"least {inputs.study.objective}"


def _demand(inputs: StudyInputs) -> Iterator[tuple[str, str]]:
    units = inputs.problem.units
    schedule, members = inputs.problem.schedule, inputs.problem.schedule.members
    counts = f"{counted(len(schedule.ids), 'row')}, {counted(len(members), 'distinct member')}"
    yield "Demand", f"{counts}, {counted(int(schedule.quantity.sum()), 'piece')}"
    for note in schedule.notes:
        yield "Schedule", note
    yield "Lengths" if inputs.upright else "Spans", _values(units, members.span, "span")
    if members.load.any():
        loads = _values(units, members.load, "line_load")
        if width := schedule.load_width:
            per_area = _values(
                units, np.round(members.load / schedule.over(members), 6), "area_load"
            )
            loads = f"{per_area} over {units.show(width, 'span')}: {loads}"
        yield "Loads", loads
    if (rows := np.flatnonzero(schedule.rows.placed)).size:
        name = schedule.ids[schedule.rows.member[rows[0]]]
        first = f"{name} has {in_words(schedule.rows, rows[0], units)}"
        yield "Point and line loads", f"on {rows.size:,} of the rows; {first}"
    if (sawn := schedule.rows.width[schedule.rows.width > 0]).size:
        widths = _values(units, sawn, "size")
        yield "Narrow planks", f"{sawn.size:,} rows, sawn to {widths}; priced and weighed whole"
    for field, name, kind in _ACTIONS:
        values = getattr(members, field)
        if values[np.isfinite(values)].any():
            yield name, _values(units, values, kind)


def _rule(units: Units, rule: GradeRule, kind: str) -> str:
    if rule.step:
        return f"in multiples of {units.show(rule.step, kind)}"
    if rule.values:
        return f"at {_values(units, np.array(rule.values), kind)}"
    if rule.count:
        return f"in at most {rule.count} grades, placed optimally"
    if rule.ratio:
        return f"in a ratio of {rule.ratio:g}"
    return f"in series R{rule.series}" if rule.series else "not rounded"


def _catalogue(inputs: StudyInputs) -> str:
    units = inputs.problem.units
    form, text = inputs.study.catalogue, "every member has its own best section"
    if form.grades:
        span, load = (
            _rule(units, inputs.problem.form.span, "span"),
            _rule(units, inputs.problem.form.load, "line_load"),
        )
        text = f"spans {span}; loads {load}"
    elif form.types:
        text = (
            "the number of types of least total"
            if form.types == "auto"
            else f"at most {form.types} types"
        )
    elif form.moulds:
        text = f"at most {form.moulds} moulds"
    elif form.existing:
        text = f"an audit of {len(form.existing)} existing types"
    concretes = f"; at most {form.concretes} of the concretes" if form.concretes else ""
    return f"{text}{concretes}; {form.lengths} lengths"


def _comparisons(inputs: StudyInputs) -> Iterator[tuple[str, str]]:
    for name, changes in inputs.study.scenarios.items():
        yield "Scenario", f"{name}: {written(changes)}"
    if asked := inputs.study.sensitivity:
        swings = (f"{key} {swing_text(*v)}" for key, v in asked if isinstance(v, tuple) and any(v))
        yield "Sensitivity", f"{', '.join(swings)}; {asked.samples} samples, seed {asked.seed}"
