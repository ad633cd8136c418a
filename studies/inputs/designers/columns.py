"""From a study to the designer of columns or piles."""

from collections.abc import Callable
from dataclasses import replace
from itertools import combinations
from typing import Any, Literal

import numpy as np

from optim.codes import code_named
from optim.codes.bars import INCH, Bar
from optim.codes.code import options
from optim.codes.column_rules import ColumnRules
from optim.members.column import ColumnDesigner, Form
from optim.members.column.turning import TurningDesigner
from optim.members.practice import LEAST_ACI_COLUMN_BAR, LEAST_BAR, TyingRules
from optim.model import Choices, Designer
from optim.model.loading import Lifting
from studies.inputs.designers import duty
from studies.inputs.designers.materials import refuse_uncovered
from studies.inputs.designers.setup import Setup
from studies.reading import limits
from studies.schema.columns import FactorByAxis, LengthByAxis
from studies.schema.values import Values, stepped

_PILE_COVER, _LEAST_COVER = 0.05, 0.015
_SIZES = {  # the least, greatest and step of sizes that a study leaves open
    "si": (0.2, 1.0, 0.05),
    "us": (8 * INCH, 40 * INCH, 2 * INCH),
}
_TAKES = {
    "member": {
        "kind",
        "shape",
        "width",
        "depth",
        "diameter",
        "wall_thickness",
        "cover",
        "clear_cover",
        "steel_factor",
        "exposure",
        "fire",
    },
    "detailing": {"bars", "links", "link_step", "aggregate", "practice"},
    "factors": {"working", "steel_working"},
    "service": set(),
    "limits": {"min_steel_ratio", "depth_to_width"},
}
_RENAMED = {"links": "tie_bars", "link_step": "spacing_step"}
_OF_THE_FORM = ("effective_length_factor", "buckling_length", "bars_per_face", "turn", "practice")


def build(setup: Setup) -> Designer:
    """The designer, with usual sizes and cover wherever the study is silent."""
    study, member, column = setup.study, setup.study.member, setup.study.column
    for group, keys in _TAKES.items():
        for key in sorted(getattr(study, group).model_fields_set - keys):
            why = "; N, Mx and My are design values already" * (group == "factors")
            raise setup.document.error(
                (group, key), f"has no meaning for a {member.kind}{why}; remove it"
            )
    if column.buckling_length and column.effective_length_factor is not None:
        message = "stands in place of `effective_length_factor`; keep one of the two"
        raise setup.document.error(("column", "buckling_length"), message)
    pile, factor = setup.kind.pile, column.effective_length_factor
    factor = float(not (pile or column.buckling_length)) if factor is None else factor
    about_x, about_y = zip(_by_axis(factor), _by_axis(column.buckling_length or 0.0), strict=True)
    (shape, choices), lifting = _outlines(setup), study.lifting
    usual = (
        _LEAST_COVER
        if member.cover
        else _PILE_COVER
        if pile
        else code_named(study.code).column_cover + setup.national_choices.change("cover_deviation")
    )
    least_bar = LEAST_ACI_COLUMN_BAR if study.code == "aci318" else LEAST_BAR
    detailing = study.detailing
    cases = setup.demand
    sheared = bool(cases.vx.any() or cases.vy.any())
    form = Form(
        sheared=sheared,
        twisted=bool(cases.torsion.any()),
        heavier_ties=sheared
        or any("ties" in (t.bars or ()) for t in study.catalogue.existing or ()),
        tying=TyingRules(0.0 if detailing.bars else least_bar, enforced=detailing.practice),
        shape=shape,
        pile=pile,
        cover=member.clear_cover or usual,
        centre=member.cover or 0.0,
        wall=member.wall_thickness or 0.0,
        effective_length=about_x[0],
        free_length=about_x[1],
        about_y=None if about_y == about_x else about_y,
        bars_per_face=column.bars_per_face,
        steel_factor=member.steel_factor or 1.0,
        min_steel_ratio=study.limits.min_steel_ratio or 0.0,
        lifting=Lifting(lifting.strength, lifting.factor, lifting.adhesion, lifting.points)
        if lifting.check
        else None,
    )
    rules = _rules(setup)
    form = duty.of_columns(setup, form)
    if flexure := code_named(study.code).flexure:
        refuse_uncovered(setup, flexure)
    near, far = np.array([[cases.mx, cases.my], [cases.mx2, cases.my2]])
    bent = bool(np.any((near != 0) & (np.isnan(far) | (far == near))))
    if bent and "curvature_factor" in column.model_fields_set and column.curvature_factor > 8:
        doubt = (
            "does not hold under a constant moment, for which EN 1992-1-1 5.8.8.2(4) gives c = 8; "
            "if the ends' moments differ, give `Mx2` and `My2`"
        )
        setup.pricing.warnings.append(setup.document.problem(("column", "curvature_factor"), doubt))
    moments, shears = np.fmax(np.abs(near), np.abs(far)), np.abs([cases.vx, cases.vy])
    if shape == "rectangle" and (moments * shears[::-1]).sum() > 2 * (moments * shears).sum():
        doubt = (
            "has its greater shears beside its lesser moments, so they may be named the other way "
            "round; here Vx goes with Mx, and acts along the depth"
        )
        setup.pricing.warnings.append(setup.document.problem(("demand",), doubt))
    designer = TurningDesigner if column.turn and shape == "rectangle" else ColumnDesigner
    return _within_scope(setup, form, lambda form: designer(rules, form, choices))


def _by_axis(value: float | FactorByAxis | LengthByAxis) -> tuple[float, float]:
    return (value, value) if isinstance(value, float | int) else (value.strong, value.weak)


def _within_scope(
    setup: Setup, form: Form, make: Callable[[Form], ColumnDesigner]
) -> ColumnDesigner:
    """Keep to the rules' scope, but for the fewest limits that leave every member a section.

    An audit judges sections that are already made, so it marks them and refuses none.
    """
    if setup.study.catalogue.existing:
        return make(form)
    strict = make(replace(form, within_scope=True))
    if not (reached := strict.limits_in_reach(setup.demand)):
        return strict
    stopped = setup.demand.take(np.flatnonzero(~strict.design(setup.demand).feasible))
    if not len(stopped):
        return strict
    for count in range(1, len(reached) + 1):
        for waived in combinations(reached, count):
            designer = make(replace(form, within_scope=True, waived=waived))
            if designer.design(stopped).feasible.all():
                return designer
    return make(form)


def _rules(setup: Setup) -> ColumnRules:
    """The code's rules. Each stated option must be a field of them or of their section's laws."""
    study, national = setup.study, setup.national
    rules: Any = code_named(study.code).columns()
    if "national" in options(rules.section):
        rules = replace(rules, section=replace(rules.section, national=national))
    for group in ("column", "detailing", "factors"):
        entries = getattr(study, group)
        for key in sorted(entries.model_fields_set - set(_OF_THE_FORM)):
            name, value = _RENAMED.get(key, key), getattr(entries, key)
            if key in ("bars", "links"):
                value = _ascending(value)
                if not value:
                    raise setup.document.error((group, key), "a cage needs ties; name their sizes")
            if name in options(rules.section):
                rules = replace(rules, section=replace(rules.section, **{name: value}))
            elif name in options(rules):
                rules = replace(rules, **{name: value})
            else:
                message = f"has no meaning for a {study.member.kind} under {study.code}; remove it"
                raise setup.document.error((group, key), message)
    for i, concrete in enumerate(setup.choices.concretes):
        for j, steel in enumerate(setup.choices.steels):
            try:
                rules.section.laws(concrete.strength, [steel.strength])
            except ValueError as error:
                key = ("steel", j) if "f_y" in str(error) else ("concrete", i)
                raise setup.document.error(key, f"{error}; choose another") from None
    found: ColumnRules = rules
    return found


def _ascending(bars: tuple[Bar, ...]) -> tuple[Bar, ...]:
    return tuple(sorted(set(bars), key=lambda bar: bar.diameter))


def _sizes(setup: Setup, given: Values | None) -> tuple[float, ...]:
    least, greatest, step = _SIZES["us" if setup.units.system == "us" else "si"]
    if given and not given.continuous:
        return given.values
    least, greatest = given.values if given else (least, greatest)
    return stepped(least, greatest, step)


def _outlines(setup: Setup) -> tuple[Literal["rectangle", "circle", "ring"], Choices]:
    member, error = setup.study.member, setup.document.error
    sizes = {key: getattr(member, key) for key in ("diameter", "width", "depth")}
    sizes = {key: value for key, value in sizes.items() if value}
    shape: str | None = member.shape
    if shape is None:
        is_round = member.diameter or (setup.kind.pile and len(sizes) < 2)
        shape = "circle" if is_round else "rectangle" if sizes else "square"
        shape = "ring" if member.wall_thickness else shape
    if shape not in ("rectangle", "square", "circle", "ring"):
        raise error(("member", "shape"), f"a {member.kind} is a rectangle, square, circle or ring")
    if (shape == "ring") != bool(member.wall_thickness):
        what = "is missing; a ring needs it" if shape == "ring" else "is for rings; remove it"
        raise error(("member", "wall_thickness"), what)
    if member.diameter and shape in ("rectangle", "square"):
        raise error(("member", "diameter"), f"a {shape} has a `width` instead")
    if shape == "rectangle":
        return "rectangle", setup.with_outlines(
            _sizes(setup, member.width), _sizes(setup, member.depth)
        )
    if len(sizes) > 1:
        first, second, *_ = sizes
        raise error(("member", second), f"a {shape} has one size; keep `{first}` alone")
    sides = _sizes(setup, next(iter(sizes.values()), None))
    if len(sides) > limits.OUTLINES:
        raise error(("member", *sizes), f"is over the limit of {limits.OUTLINES:,} outlines")
    if 2 * (member.wall_thickness or 0) >= sides[-1]:
        raise error(("member", "wall_thickness"), "leaves no hole; make it thinner, or remove it")
    choices = setup.offering(tuple((side, side) for side in sides))
    return "rectangle" if shape == "square" else "ring" if shape == "ring" else "circle", choices
