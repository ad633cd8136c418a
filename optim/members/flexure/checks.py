"""The checks of a section in one plane of bending, and of its outline."""

from dataclasses import replace

import numpy as np

from optim.codes import bending
from optim.codes.beam_rules import BeamSection, Effects, Ends, Ribs
from optim.codes.torsion import Twisted
from optim.codes.working import Value, Working
from optim.members.flexure import deep, duty, frequency, lifting, loads
from optim.members.flexure.geometry import Bars, Body, Cage, flanges, section
from optim.members.flexure.spec import Spec
from optim.model import Check, Demand, Floats, Step, scoped
from optim.model.checks import only
from optim.model.loading import TABULATED_SAG, Loading


def strength(
    w: Working, spec: Spec, s: BeamSection, pressed: Floats | None = None, inset: Value = 0.0
) -> tuple[Floats, list[Check]]:
    """The moment of resistance, and the limits on the compression zone."""
    block = spec.rules.block(w, s)
    resisted, x = bending.resistance(w, s, block, pressed, inset)
    zone, clause = x / s.effective_depth, spec.rules.clauses["ductility"]
    checks = [w.rule("ductility.code", clause, zone / block.limit, "{x} / {d} / {ξ_lim}")]
    if spec.compression_zone is not None:
        used = zone / w.given("ξ_max", spec.compression_zone, "ratio", "the study's limit")
        clause = "limits.compression_zone"
        checks.append(w.rule("ductility.stated", clause, used, "{x} / {d} / {ξ_max}"))
    return resisted, checks


def steel_limits(w: Working, spec: Spec, s: BeamSection, width: Floats) -> list[Check]:
    """The code's and the study's limits on tension steel."""
    checks = spec.rules.steel_limits(w, s)
    if spec.min_steel_ratio:
        w.given("ρ_stated", spec.min_steel_ratio, "ratio", "the study's limit")
        w.given("b_0", width, "size", "overall width")
        used = spec.min_steel_ratio * width * s.effective_depth / s.area
        formula = "{ρ_stated} * {b_0} * {d} / {A_s}"
        checks.append(w.rule("steel.stated", "limits.min_steel_ratio", used, formula))
    return checks


def service(
    w: Working, spec: Spec, s: BeamSection, loading: Loading, face: int, moment: Floats
) -> list[Check]:
    """Cracking and stresses under one face's moment; and stiffness, if that face decides it."""
    effects = loads.effects(w, spec, loading, face, moment)
    return under_moments(w, spec, s, effects) + stiffness(w, spec, s, loading, face, effects)


def under_moments(w: Working, spec: Spec, s: BeamSection, effects: Effects) -> list[Check]:
    """Cracking and stresses, which depend on the service moments alone and rise with each."""
    return spec.rules.cracking(w, s, effects) + duty.stresses(w, spec, s, effects)


def stiffness(
    w: Working, spec: Spec, s: BeamSection, loading: Loading, face: int, effects: Effects
) -> list[Check]:
    """Frequency and deflection, in the cases in which this face decides them."""
    checks = frequency.checks(spec, s, loading, face, w.record)
    judged = loading.cantilevered | (face == 0)
    if spec.checks_deflection and judged.any():
        checks += only(judged, _by_diagram(spec.rules.deflection(w, s, effects), loading))
    return checks


def _by_diagram(checks: list[Check], loading: Loading) -> list[Check]:
    """Span/depth rules, made stricter as far as the real diagram deflects more than theirs."""
    if not loading.shaped or np.isnan(loading.real_sag).all():
        return checks
    usual = np.take(TABULATED_SAG, loading.system)
    real = np.where(np.isnan(loading.real_sag), usual, loading.real_sag)
    steps = (
        Step("k_δ,1", real, "ratio", note="of the real diagram, where that is known"),
        Step("k_δ,0", usual, "ratio", note="of the uniform load that the rule assumes"),
        Step("F_δ", factor := loading.excess(usual), "ratio", "max({k_δ,1} / {k_δ,0}, 1)"),
    )
    return [
        replace(
            c, utilisation=factor * c.utilisation, steps=c.steps + steps, ratio="{F_δ} * " + c.ratio
        )
        if c.id == "deflection.span_depth"
        else c
        for c in checks
    ]


def torsion(spec: Spec, cage: Cage, cases: Demand) -> list[Check]:
    """Whether any stated torsion may be neglected. The webs alone take it, in equal shares."""
    if not cases.torsion.any():
        return []
    body, loading = cage.body, spec.loading(cases, cage.body.weight)
    sides = np.minimum(body.web, body.depth), np.maximum(body.web, body.depth)
    edge, made = np.minimum(*(bars.cover + bars.diameter / 2 for bars in cage.faces)), []
    twisted = Twisted(np.abs(cases.torsion) / spec.shape.webs, body.concrete, *sides, edge)
    # The shear acts where the member hogs, if it does.
    for face, there in enumerate((~loading.in_tension(1), loading.in_tension(1))):
        if there.any():
            s = section(spec, body, face, cage.faces[face])
            force = loads.ultimate(spec.working(), spec, loading, face)[1]
            own = replace(twisted, torsion=twisted.torsion * there)
            check = spec.rules.torsion(spec.working(record=True), s, own, force)
            made.append(replace(check, id=check.id + ".hogging" * face))
    return made


def continuous_deflection(
    w: Working, spec: Spec, span: BeamSection, top: BeamSection, loading: Loading
) -> list[Check]:
    """Calculated deflection with the cracking of the supports, in cases whose ends hog."""
    effects = [
        loads.effects(page, spec, loading, face, loads.ultimate(page, spec, loading, face)[0])
        for face, page in enumerate((w, spec.working()))
    ]
    shape = loading.continuity
    held = Ends(top, effects[1], shape, loading.excess(shape.sag) if loading.analysed else 1.0)
    made = spec.rules.deflection(w, span, effects[0], held)
    return only(held.continuity.relief > 0, made, "with the supports' cracking", "continuous")


def restraint(spec: Spec, body: Body, bars: Bars, link: Floats) -> tuple[Floats, Floats]:
    """Greatest spacing and fewest legs of the links round ``bars`` in compression."""
    return spec.rules.restraint(bars.diameter, bars.outer, link, body.web, body.depth)


def fit(w: Working, spec: Spec, body: Body, bars: Bars, face: int) -> list[Check]:
    """Whether bars have their cover and clear distances, within their half of the depth."""
    w.given(
        "c_min", bars.side, "size", "cover needed: to the links and the link, or for the bar itself"
    )
    w.given("a_h", bars.gap, "size", "least clear distance")
    w.given("b_1", body.web, "size", "width of one web")
    if spec.shape.form == "solid":
        across = bars.outer * (bars.diameter + np.maximum(bars.gap, 2 * bars.side))
        formula = "{n_1} * ({φ} + max({a_h}, 2 * {c_min}))"
    else:
        across = bars.outer * (bars.diameter + bars.gap) - bars.gap + 2 * bars.side
        formula = "2 * {c_min} + {n_1} * {φ} + ({n_1} - 1) * {a_h}"
    w.let("b_req", across, "size", formula, "width needed")
    reach = bars.cover + bars.diameter + bars.pitch * (bars.count > bars.outer)
    reach = reach + (bars.pitch - bars.diameter) / 2 * spec.linked
    w.given("h_req", reach, "size", "depth taken by this face's bars and their clearance")
    used = np.maximum(across / body.web, 2 * reach / body.depth)
    clause, formula = spec.rules.clauses["fit"], "max({b_req} / {b_1}, 2 * {h_req} / {h})"
    checks = [w.rule("spacing.least", clause, used, formula)]
    checks += duty.of_bars(w, spec, body, bars, face)
    if spec.placed:
        used = bars.side / np.maximum(bars.cover, 1e-6)
        checks.append(w.rule("cover.bars", clause, used, "{c_min} / {c}"))
    return checks


def outline(w: Working, spec: Spec, body: Body, cases: Demand) -> list[Check]:
    """The checks that need no bars."""
    rules = spec.rules
    span, depth = (
        w.given("l", cases.span, "span", "span"),
        w.given("h", body.depth, "size", "depth"),
    )
    w.given("f_ck", body.concrete, "stress", "concrete")
    w.given("f_yk", body.steel, "stress", "steel")
    loading = spec.loading(cases, body.weight)
    checks = rules.thickness(w, spec.shape.form, body.steel, depth, span, loading.system)
    checks = _by_diagram(checks, loading)
    checks += rules.materials(w, body.concrete, body.steel)
    checks += duty.of_outline(w, spec, body, cases)
    if not spec.linked:
        checks += _without_links(w, spec, body, span)
    if spec.lifting is not None:
        checks.append(lifting.uncracked(w, spec, body, span))
    if spec.span_to_depth is not None:
        used = span / depth / w.given("(l/h)_max", spec.span_to_depth, "ratio", "the study's limit")
        formula = "{l} / {h} / {(l/h)_max}"
        checks.append(w.rule("deflection.stated", "limits.span_to_depth", used, formula))
    if np.isfinite(cases.max_depth).any():
        most = w.given("h_max", cases.max_depth, "size", "the row's limit")
        used = np.where(np.isfinite(most), depth / most, np.nan)
        checks.append(w.rule("size.depth", "max_depth", used, "{h} / {h_max}"))
    if spec.shape.flanged:
        w.given("h_fl", sum(flanges(spec)), "size", "flanges")
        w.given("b_0", body.width, "size", "overall width")
        stated = w.given("b_w", spec.shape.webs * (spec.shape.web or 0.0), "size", "webs")
        used = np.maximum(sum(flanges(spec)) / depth, stated / body.width)
        checks.append(w.rule("size.shape", "member", used, "max({h_fl} / {h}, {b_w} / {b_0})"))
        if np.isfinite(spec.shortest_span):
            w.given("l_b", spec.shortest_span, "span", "span for which the flange's width is found")
            short, clause = spec.shortest_span / span, rules.clauses["flange"]
            checks.append(w.rule("size.flange", clause, short, "{l_b} / {l}"))
    return checks


def _without_links(w: Working, spec: Spec, body: Body, span: Floats) -> list[Check]:
    shape = spec.shape
    if shape.form == "ribbed":
        filled = bool(shape.filler_weight)
        ribs = Ribs(body.depth, body.web, body.width / shape.webs, shape.flange, filled)
        reason = "these ribs need links; name sizes in `detailing.links`"
        return [scoped(c, reason, spec.bare_ribs) for c in spec.rules.ribs_without_links(w, ribs)]
    made = [] if shape.slab else spec.rules.beam_without_links(w, span)
    reason = "only a minor member may go without links; name sizes in `detailing.links`"
    return [scoped(check, reason, True) for check in made]


def scope(w: Working, spec: Spec, body: Body, cases: Demand) -> list[Check]:
    """The limits of beam theory, and of a continuous span's coefficients."""
    made = [deep.check(w, spec, body.depth, cases)]
    if spec.support.redistribution < 1:
        w.given("q", cases.load, "line_load", "live load")
        dead = w.given("g_all", body.weight + cases.dead, "line_load", "all dead load")
        used = np.where(np.isnan(cases.sagging), cases.load / (3 * dead), np.nan)
        check = w.rule("scope.coefficients", "ACI 318-19 6.5.1", used, "{q} / (3 * {g_all})")
        reason = (
            "the live load is over 3 times the dead; give an analysis's moments in `demand.file`"
        )
        made.append(scoped(check, reason, True))
    return made
