"""From a study to the designer of pretensioned beams and slabs."""

from dataclasses import replace
from math import pi

import numpy as np

from costdata.library import name_key
from optim.codes import code_named
from optim.codes.bars import INCH, metric, us
from optim.codes.prestress.rules import Conditions
from optim.codes.strands import Strand
from optim.members.pretensioned.designer import PretensionedDesigner
from optim.members.pretensioned.patterns import TooManyPatternsError
from optim.members.pretensioned.profiles import Profile
from optim.members.pretensioned.spec import Spec, Topping
from optim.members.pretensioned.table import PatternTable
from optim.model import PASSES, Designer
from optim.model.loading import Lifting
from studies.inputs.designers import duty
from studies.inputs.designers.beams import beam_rules
from studies.inputs.designers.materials import refuse_uncovered
from studies.inputs.designers.setup import Setup
from studies.inputs.pricing import code_library
from studies.reading.errors import InputError
from studies.schema.prestress import TAKEN, PrestressEntry

_LIFTING_POINTS = 0.05  # near the ends, where hogging adds least to the prestress
_PSF = 47.880259
LEAST_CONCRETE, _LEAST_RELEASE = 27.5e6, 17e6  # Pa: 4000 and 2500 psi


def build(setup: Setup) -> Designer:
    """The designer, with a table of every pattern in the study's profiles."""
    study, entry = setup.study, setup.study.prestress
    assert entry is not None
    _refuse_keys(setup, entry)
    _refuse_actions(setup)
    strands = [strand for strand in setup.choices.strands if isinstance(strand, Strand)]
    _judge_materials(setup, entry, strands)
    spec = _spec(setup, entry)
    _judge_profiles(setup, spec)
    if spec.debonding and not any(map(spec.is_linked, study.profiles)):
        message = "is for beams and tees, which have links; remove it"
        raise setup.document.error(("prestress", "debonding"), message)
    try:
        table = PatternTable(spec, study.profiles, strands)
    except TooManyPatternsError as error:
        raise setup.document.error(("member", "profiles"), str(error)) from None
    if not len(table):
        message = (
            "has no room for strands at the cover needed; use wider webs or a smaller `strand`, "
            "or ask less of `member.fire`, `member.exposure` or `member.clear_cover`"
        )
        raise setup.document.error(("member", "profiles"), message)
    offered = [entry.profile for entry in study.member.profiles] or study.profiles
    empty = [p.name for k, p in enumerate(offered) if k not in table.columns["profile"]]
    if empty and not study.tables_only:
        message = f"no strands fit {', '.join(empty)} at the cover needed, so no type uses it"
        setup.pricing.warnings.append(setup.document.problem(("member", "profiles"), message))
    outlines = tuple((profile.width, profile.depth) for profile in offered)
    names = tuple(profile.name for profile in offered)
    made = PretensionedDesigner(table, setup.offering(outlines, names))
    for text in made.beyond_the_rules() if study.tables_only else ():  # no member carries the mark
        message = f"{text}. It gets no load table"
        setup.pricing.warnings.append(setup.document.problem(("member", "profiles"), message))
    return made


def _refuse_keys(setup: Setup, entry: PrestressEntry) -> None:
    """A key that this designer would not use must not be ignored unseen."""
    study, error = setup.study, setup.document.error
    for group, taken in TAKEN.items():
        for key in sorted(getattr(study, group).model_fields_set - taken):
            instead = "; `profiles` gives the sizes" * (group == "member")
            raise error(
                (group, key), f"has no meaning for a pretensioned member{instead}; remove it"
            )
    if not study.profiles:
        raise error(("member", "profiles"), "is missing; list the moulds, as in `[HC200, HC265]`")
    if study.member.support != "simple":
        raise error(("member", "support"), "must be `simple` with straight strands; remove it")
    if study.service.deflection == "span_depth":
        raise error(("service", "deflection"), "is always calculated under prestress; remove it")
    if study.detailing.links == ():
        raise error(
            ("detailing", "links"), "follow the profile: only beams and tees have them; remove it"
        )
    if study.member.braced and setup.kind.slab:
        raise error(("member", "braced"), "is for beams; remove it")
    if entry.crack_class and study.code != "aci318":
        raise error(("prestress", "class"), "is ACI's; under en1992 set `member.exposure` instead")
    if entry.release == "sudden" and study.code == "aci318":
        raise error(("prestress", "release"), "has no meaning under aci318; remove it")
    widest = getattr(setup.national, "w_max_p", np.inf)
    if (study.service.crack_width or 0) > widest * PASSES:
        message = f"is over the {1e3 * widest:g} mm that strand allows; lower it, or leave it out"
        raise error(("service", "crack_width"), message)


def _refuse_actions(setup: Setup) -> None:
    demand, error = setup.demand, setup.document.error
    if not np.isnan(demand.sagging).all():
        message = (
            "gives factored actions, but a pretensioned member is checked at each stage of its "
            "loading; give each member's `span`, `dead` and `live`"
        )
        raise error(("demand",), message)
    if np.any(demand.side_load != 0):
        message = "has a side load, which only reinforced beams are designed for; remove it"
        raise error(("demand",), f"{message}, or design them without `prestress`")
    if (setup.study.member.bearing or 0) >= demand.span.min() / 2:
        raise error(("member", "bearing"), "is half the shortest span or more; check its unit")


def _judge_materials(setup: Setup, entry: PrestressEntry, strands: list[Strand]) -> None:
    error, concretes = setup.document.error, setup.choices.concretes
    for index, concrete in enumerate(concretes):
        if concrete.strength < LEAST_CONCRETE:
            least = setup.units.show(LEAST_CONCRETE, "stress")
            raise error(("concrete", index), f"is too weak to pretension; use {least} or more")
        if (entry.release_strength or 0) > concrete.strength * PASSES:
            message = (
                f"is above the final strength of {concrete.name}; lower it, or drop that `concrete`"
            )
            raise error(("prestress", "release_strength"), message)
    if entry.release_strength and entry.release_strength < _LEAST_RELEASE:
        least = setup.units.show(_LEAST_RELEASE, "stress")
        raise error(("prestress", "release_strength"), f"is too low for bond; use {least} or more")
    existing = setup.study.catalogue.existing or ()
    if existing and all(strand.wire for strand in strands):
        raise error(
            ("prestress", "strand"), "has only wire; add a `strand`, which the search needs"
        )
    stated = {name_key(g.strand or own.strand or "") for own in existing for g in own.strands}
    for index, strand in enumerate(strands):
        if strand.wire and name_key(strand.name) in stated:
            continue
        if not 0.7 <= strand.area / (pi / 4 * strand.diameter**2) <= 0.92:
            message = "is not that of seven wires, which fill about 0.78 of the circle; check it"
            message += ". A wire is only for the groups of `existing` that name it" * strand.wire
            raise error(("prestress", "strand", index, "area"), message)


def _spec(setup: Setup, entry: PrestressEntry) -> Spec:
    study, member, code = setup.study, setup.study.member, code_named(setup.study.code)
    assert code.flexure is not None
    assert code.pretensioned is not None
    refuse_uncovered(setup, code.flexure)
    beams = beam_rules(setup, code.flexure)
    american, service, detailing = beams.units == "US", study.service, study.detailing
    exposure = duty.exposure_of(setup, beams)
    conditions = Conditions(
        detailing.aggregate or (0.75 * INCH if american else 0.016),
        entry.humidity,
        entry.crack_class,
        entry.release == "sudden",
        service.creep,
        service.shrinkage,
        service.crack_width,
        exposure,
    )
    rules = code.pretensioned(beams, conditions)
    if (entry.jacking or 0) > rules.most_jacking * PASSES:
        message = f"is over the {rules.most_jacking:g} that {study.code} allows; lower it"
        raise setup.document.error(("prestress", "jacking"), message)
    points = study.lifting.with_defaults(points=_LIFTING_POINTS).points
    lifting = Lifting(factor=study.lifting.factor, adhesion=0.0, points=points)
    erection = (
        (20 * _PSF if american else 1e3) if entry.erection_load is None else entry.erection_load
    )
    links, bars = (
        (map(us, (3, 4)), map(us, (4, 5, 6, 7, 8)))
        if american
        else (map(metric, (8, 10, 12)), map(metric, (12, 16, 20, 25)))
    )
    spec = Spec(
        rules=rules,
        combinations=tuple(beams.combinations),
        slab=setup.kind.slab,
        jacking=0.75,
        lifting=lifting if study.lifting.check else None,
        erection_load=erection,
        links=tuple(detailing.links or links),
        bars=tuple(detailing.bars or bars),
        link_step=detailing.link_step or (INCH if american else 0.025),
        release=entry.release_strength,
        topping=_topping(setup),
        bearing=member.bearing,
        cover=member.clear_cover or 0.0,
        exposure=exposure,
        fire=duty.fire_of(setup, rules.fire),
        stability=code.flexure.precast(beams)
        if code.flexure.precast and not setup.kind.slab
        else None,
        braced=member.braced,
        steel_factor=member.steel_factor or 1.0,
        practice=detailing.practice,
        frequency=service.frequency,
        sustained=beams.sustained,
        flexible_support=entry.flexible_support,
        debonding=entry.debonding,
        known_strands=tuple(
            Strand(own.name, own.strength, diameter=own.diameter, area=own.area)
            for own in code_library(study.code).strand
            if own.strength and own.diameter and own.area
        ),
    )
    return replace(
        spec, jacking=entry.jacking or (0.7 if all(map(spec.is_hollow, study.profiles)) else 0.75)
    )


def _topping(setup: Setup) -> Topping | None:
    entry, concrete = setup.study.topping, setup.pricing.topping()
    if entry is None:
        return None
    if concrete is None:
        raise InputError(*setup.pricing.problems)
    if concrete.strength < 17e6 or concrete.unit_weight < 21e3:
        message = "is weak or lightweight concrete, whose rules are not built in; choose another"
        raise setup.document.error(("topping", "concrete"), message)
    return Topping(
        entry.thickness, concrete, entry.width, entry.surface and entry.surface == "rough"
    )


def _judge_profiles(setup: Setup, spec: Spec) -> None:
    study, document = setup.study, setup.document
    linked: list[Profile] = [profile for profile in study.profiles if spec.is_linked(profile)]
    if linked and not study.steel:
        message = f"is missing; {linked[0].name} has links and top bars, so add their steel"
        raise document.error(("steel",), message)
    if spec.flexible_support and not any(map(spec.is_hollow, study.profiles)):
        raise document.error(("prestress", "flexible_support"), "is for hollow-core; remove it")
    widest = max(study.profiles, key=lambda profile: profile.width)
    if setup.kind.slab and (study.member.spacing or np.inf) * PASSES < widest.width:
        message = (
            f"is less than the {setup.units.show(widest.width, 'span')} width of {widest.name}, "
            "which carries at least the floor above it; raise it, or remove it"
        )
        raise document.error(("member", "spacing"), message)
    if spec.topping and not spec.composite:
        doubt = (
            f"is under the {setup.units.show(spec.rules.least_topping, 'size')} that "
            f"{spec.rules.clauses['topping']} asks for composite action, so it is only load"
        )
        setup.pricing.warnings.append(document.problem(("topping", "thickness"), doubt))
    if setup.kind.slab and len(study.widths) > 1 and not study.tables_only:
        doubt = (
            "differ in width, but each is given the same load per metre of its length; compare "
            "widths by scenarios instead"
        )
        setup.pricing.warnings.append(document.problem(("member", "profiles"), doubt))
