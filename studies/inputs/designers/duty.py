"""From a study's exposure, fire rating and bearing to what its members must meet."""

from dataclasses import replace
from typing import Any

import numpy as np

from optim.codes import code_named
from optim.codes.code import under
from optim.codes.exposure import Exposed, Exposure
from optim.codes.fire import Fire, FireTable
from optim.members.column import Form
from optim.members.flexure.geometry import Body
from optim.members.flexure.spec import Duty, Spec
from optim.model import PASSES, Choices, Floats
from optim.model.loading import Loading
from studies.inputs.designers.setup import Setup


def of_beams(setup: Setup, spec: Spec, choices: Choices) -> Spec:
    """The spec with its duty, and with the crack limit that follows from it."""
    study, member, error = setup.study, setup.study.member, setup.document.error
    flexure = code_named(study.code).flexure
    exposure, fire = exposure_of(setup, spec.rules), fire_of(setup)
    spec = _with_crack_limit(setup, spec, exposure)
    rules = flexure.precast(spec.rules) if flexure and flexure.precast else None
    simple = Loading.of(setup.demand).shown_simple
    rows = bool(simple.any()), bool(np.any(~simple & (setup.demand.sagging > 0)))
    duty = Duty(rules, study.version > 1, member.bearing, member.braced, exposure, fire, *rows)
    spec = replace(spec, duty=duty)
    for key in ("bearing", "braced"):
        if getattr(member, key) and rules is None:
            raise error(("member", key), f"has no rules built in under {study.code}; remove it")
    if member.bearing and not spec.checks_ends:
        message = "is for simply supported ends, and this `support` has none; remove it"
        raise error(("member", "bearing"), message)
    if member.bearing and member.bearing >= setup.demand.span.min() / 2:
        raise error(("member", "bearing"), "is half the shortest span or more; check its unit")
    if member.braced and not duty.thorough:
        message = "bears on lateral stability, which only `version: 2` checks; set that"
        raise error(("member", "braced"), message)
    webs = _webs(spec, choices)
    narrow = fire and not spec.flat_soffit and webs.max() * PASSES < fire.beam_widths[0]
    if fire and narrow and not study.catalogue.existing:
        least = setup.units.show(fire.beam_widths[0], "size")
        wider = "`member.web_width`" if member.web_width else "`member.width`"
        message = f"needs a web of {least} or more, by {fire.beam_clause}; allow a wider {wider}"
        raise error(("member", "fire"), message)
    return replace(spec, own_cover=not member.clear_cover)


def _webs(spec: Spec, choices: Choices) -> Floats:
    width, depth = np.array(choices.outlines, dtype=float).T
    first = np.zeros(width.size, dtype=int)
    return Body.of(spec, choices, first, first, width, depth).web


def of_columns(setup: Setup, form: Form) -> Form:
    """The form with its exposure and fire rating, and with the cover that follows from them."""
    member, flexure = setup.study.member, code_named(setup.study.code).flexure
    rules = under(setup.national, flexure.rules) if flexure else None
    exposure, fire = exposure_of(setup, rules), fire_of(setup)
    if fire and (fire.column is None or form.pile or form.shape == "ring"):
        what = "ring" if form.shape == "ring" else member.kind
        message = f"has no table built in for a {what} under {setup.study.code}; remove it"
        raise setup.document.error(("member", "fire"), message)
    cover = max(form.cover, exposure.cover if exposure else 0.0)
    return replace(
        form, cover=cover, exposure=exposure, fire=fire, own_cover=not member.clear_cover
    )


def exposure_of(setup: Setup, rules: Any) -> Exposure | None:
    """What the study's classes ask under those rules for beams, which some concrete must meet."""
    study, member, error = setup.study, setup.study.member, setup.document.error
    if member.exposure is None:
        return None
    table, key = code_named(study.code).exposure, ("member", "exposure")
    if table is None:
        raise error(key, f"has no table built in under {study.code}; state `clear_cover` instead")
    strengths = [concrete.strength for concrete in setup.choices.concretes]
    exposed = Exposed(setup.kind.slab, getattr(rules, "national", None))
    try:
        found = table(member.exposure, exposed)
    except ValueError as problem:
        raise error(key, str(problem)) from None
    if found.concrete > max(strengths) * PASSES:
        least = setup.units.show(found.concrete, "stress")
        message = (
            f"is too weak for exposure {found.name}: {found.concrete_clause} asks for {least} or "
            "more; add a stronger `concrete`"
        )
        raise error(("concrete", 0), message)
    if study.prestress and study.detailing.bars:  # a pretensioned member has one cover
        largest = np.array(max(bar.diameter for bar in study.detailing.bars))
        found = replace(found, cover=max(found.cover, float(found.bar_cover(largest))))
    cover = float(found.cover_in(max(strengths)))
    if member.clear_cover and cover > member.clear_cover * PASSES:
        least = setup.units.show(cover, "size")
        message = (
            f"is too little for exposure {found.name}: {found.cover_clause} asks for {least}; "
            "raise it, or leave it out"
        )
        raise error(("member", "clear_cover"), message)
    return found


def _with_crack_limit(setup: Setup, spec: Spec, exposure: Exposure | None) -> Spec:
    if exposure is None or exposure.crack_width is None:
        return spec
    stated = setup.study.service.crack_width
    if stated and stated > exposure.crack_width * PASSES:
        message = (
            f"is over the {exposure.crack_width * 1000:g} mm that exposure {exposure.name} allows; "
            "lower it, or leave it out"
        )
        raise setup.document.error(("service", "crack_width"), message)
    rules: Any = spec.rules
    return replace(spec, rules=replace(rules, crack_width=stated or exposure.crack_width))


def fire_of(setup: Setup, table: FireTable | None = None) -> Fire | None:
    """The study's rating in that table, or in the code's for bars."""
    study, key = setup.study, ("member", "fire")
    if study.member.fire is None:
        return None
    table = table or code_named(study.code).fire
    if table is None:
        raise setup.document.error(key, f"has no table built in under {study.code}; remove it")
    try:
        found = table(study.member.fire)
    except ValueError as problem:
        raise setup.document.error(key, str(problem)) from None
    if min(concrete.strength for concrete in setup.choices.concretes) > found.strongest * PASSES:
        most = setup.units.show(found.strongest, "stress")
        message = f"is beyond the fire tables, which hold up to {most}; add a weaker `concrete`"
        raise setup.document.error(("concrete", 0), message)
    return found
