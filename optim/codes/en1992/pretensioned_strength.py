"""A pretensioned member's anchorage and shear, to EN 1992-1-1:2004 and EN 1168.

Shear and cracking are those of the precast section, under the whole load. Places x are in m from
the bearing's centre. Each function takes the page w that it writes on, and the member u under its
design load.
"""

from dataclasses import dataclass

import numpy as np

from optim.codes.en1992 import equations as eq
from optim.codes.en1992 import shear
from optim.codes.en1992.national import National
from optim.codes.en1992.pretensioned_losses import AgedLosses
from optim.codes.prestress import sleeves
from optim.codes.prestress.along import worst_place
from optim.codes.prestress.member import Member, Need, Strength, Tagged
from optim.codes.prestress.rules import Shear
from optim.codes.prestress.service import cracking_moment
from optim.codes.working import Working
from optim.model import Check, Floats
from optim.model.checks import only
from optim.model.diagrams import Diagram, Effect

_EN = "EN 1992-1-1 "
_SILENT = Working(record=False)
_SLOPE = float(np.tan(np.radians(35)))


def design_strengths(w: Working, m: Member, n: National) -> tuple[Floats, Floats]:
    """{f_cd} and {f_ctd} in Pa, (3.15) and (3.16).

    f_ctd is no more than that of C60/75, as 8.10.2.3(3) asks for bond.
    """
    f_cd = n.alpha_cc * m.concrete / n.gamma_c
    f_ctd = n.alpha_ct * 0.7 * eq.mean_tensile_strength(np.minimum(m.concrete, 60e6)) / n.gamma_c
    formula = n.fill("$alpha_ct * 0.7 * {f_ctm} / {γ_c}")
    return (
        w.let("f_cd", f_cd, "stress", f"{n.alpha_cc:g} * {{f_ck}} / {{γ_c}}"),
        w.let("f_ctd", f_ctd, "stress", w.either(m.concrete <= 60e6, formula, "")),
    )


@dataclass(frozen=True)
class _Ultimate:
    """The member under its design load, with the prestress of its ends all along."""

    m: Member
    p: AgedLosses
    n: National
    load: Diagram
    peak: Floats  # {x_u}, m: where the load's moment is greatest
    force: Floats  # {P_0}, N
    f_cd: Floats  # Pa
    f_ctd: Floats  # Pa
    deep: Floats  # {k_h}: EN 1168's factor on the shear resistance of deep hollow-core

    def anchored(self, bonded: Floats) -> Floats:
        """The stress in Pa that so long a bond in m anchors: Figure 8.17, (8.20) and (8.21)."""
        long = self.p.long
        beyond = np.maximum(bonded - long, 0) * 1.2 * self.f_ctd / (0.19 * self.m.diameter)
        return np.asarray(self.p.ends.final * np.minimum(bonded / long, 1) + beyond)

    def at_level(self, t: Tagged, x: Floats, at: str, y: Floats) -> tuple[Floats, ...]:
        """The web at a height y in m above the soffit, in the section at x, whose formula is at.

        Gives its width {b_#} in m; the area {A_#} and first moment {S_#} of the part above; and the
        shear stress in Pa at which the principal tension reaches f_ctd, as in (6.4).
        """
        m = self.m
        width, area, first, _ = m.zone(1 - y / m.depth)
        first = first + area * (y - m.centroid)
        t.let("b_#", width, "size", "", "all webs, at that level")
        t.let("A_#", area, "area", "", "of the part above it")
        t.let("S_#", first, "first_moment", "", "of that part, about the centroid")
        force = self.force * m.transmitted(x, self.p.long)
        t.let("P_#", force, "force", "{P_0} * " + m.transmission(at, "{l_t2}"))
        bent, text = force, "{P_#}"
        if m.sleeves:
            bent = self.force * m.transmitted(x, self.p.long, "M")
            text = "{P_0} * " + m.transmission(at, "{l_t2}", "M")
        bend = (bent * m.eccentricity - self.load.moment(x, at).note(t, "M_Ed,#")) / m.inertia
        formula = "{P_#} / {A_c} + (" + text + " * {e} - {M_Ed,#}) * ({y_b} - {y_#}) / {I}"
        normal = t.let("σ_cp,#", force / m.area + bend * (m.centroid - y), "stress", formula)
        stress = np.sqrt(np.maximum(self.f_ctd**2 + normal * self.f_ctd, 0))
        t.let("τ_#", stress, "stress", "sqrt(max({f_ctd}**2 + {σ_cp,#} * {f_ctd}, 0))")
        return width, area, first, stress


def along(w: Working, m: Member, p: AgedLosses, s: Strength, load: Diagram, n: National) -> Shear:
    """Bond, least strength and shear under a design load. s is the strength in bending.

    A member without links must pass both in web shear and in flexure shear.
    """
    force = n.gamma_p_fav * m.strand_area * p.ends.final
    w.let("P_0", force, "force", n.fill("$gamma_p_fav * {A_p,all} * {σ_pe,0}"), "5.10.8(1)")
    deep = np.where(m.hollow & (m.depth > 0.45 * (1 + 1e-9)), 0.9, 1.0)
    w.given("k_h", deep, "ratio", "0.9 for hollow-core over 450 mm deep")
    peak = w.given("x_u", load.where_shear(), "size", "where the design moment is greatest")
    u = _Ultimate(m, p, n, load, peak, force, *design_strengths(w, m, n), deep)
    crack, near = _first_crack(w, u), np.minimum(m.bearing / 2 + m.centroid, m.span / 4)
    w.let("x_w", near, "size", "min({a} / 2 + {y_b}, {l} / 4)", "45° from the face, 6.2.2(3)")
    web, bent = _web_shear(w, u, near), _flexure_shear(w, u, crack)
    made = [_anchorage(w, u, s, crack)]
    if m.sleeves:
        made = only(~m.sleeved, made) + only(m.sleeved, [_debonded(w, u, s, crack)])
    made += [_least_strength(w, u, s), *only(~m.linked, [web, bent])]
    if m.hollow.any():
        made += only(m.hollow, [_hollow_core(w, u)])
    worst = web.utilisation
    if m.linked.any():
        worst = np.maximum(worst, _under_flange(w, u, near))
    checks, links = _links(w, u, worst, np.nan_to_num(bent.utilisation))
    made += only(m.linked, checks)
    if m.topping:
        check, ties = _interface(w, u)
        made, links = [*made, check], [*links, ties]
    widest = n.s_l_max * m.shear_depth[0]
    w.let("s_max", widest, "size", n.fill("$s_l_max * ") + m.shear_depth[1], "(9.6N)")
    spacing = Need("links.spacing", "Link spacing", _EN + "9.2.2(6)", "s_max", widest, True)
    return Shear(made, links, spacing)


def _least_strength(w: Working, u: _Ultimate, s: Strength) -> Check:
    """That the member does not fail at its first crack, which (9.1N) alone does not ensure.

    M_Rd ≥ M_cr is 9.2.1.1(4)'s 1.15·M_cr with the strand at its characteristic strength. As in
    ACI 318 7.6.2.2, twice the strength needed is enough too.
    """
    m, p, name = u.m, u.p, "Least strength"
    tensile = w.let("f_cr", p.concrete.tensile, "stress", "{f_ctm}")
    cracking = cracking_moment(w, m, p.composite, m.strand_area * p.middle.final, tensile)
    used = np.minimum(cracking, 2 * u.load.greatest_moment().note(w, "M_max")) / s.moment
    ratio = "min({M_cr}, 2 * {M_max}) / {M_Rd}"
    return w.check(name, _EN + "9.2.1.1, against M_cr", used, ratio, True, id="steel.strength")


def _first_crack(w: Working, u: _Ultimate) -> Floats:
    """{x_c} in m, from which the member is cracked in bending, 6.2.2(2) and 8.10.2.3(1).

    The cracking moment is the lesser of a constant, and a line that rises over l_pt2. If the load
    reaches neither, the place is that of its greatest moment. Until all sleeved strands act in
    full, none of them counts.
    """
    m, modulus = u.m, u.m.inertia / u.m.centroid
    plain, prestressed = u.f_ctd * modulus, u.force * m.at_soffit * modulus

    def reached(prestressed: Floats) -> Floats:
        rate, meets = prestressed / u.p.long, u.load.where_moment
        return np.minimum(meets(plain + prestressed), meets(plain + rate * m.bearing / 2, rate))

    found = reached(prestressed)
    if m.sleeves:
        early = reached(prestressed * m.bonded("σ")[0])
        found = np.where(early < m.longest_sleeve + u.p.long - m.bearing / 2, early, found)
    return w.given("x_c", np.minimum(found, u.peak), "size", "where the soffit first reaches f_ctd")


def _anchorage(w: Working, u: _Ultimate, s: Strength, crack: Floats) -> Check:
    """The strands' force over what bond anchors, 8.10.2.3, with the shift a_l of 9.2.1.3(2).

    It is sought all along the cracked length, which starts at crack, in m.
    """
    m = u.m
    shift = np.where(m.linked, 0.45 * u.n.cot_theta, 1.0) * (m.effective_depth + m.topping)
    w.given("a_sh", shift, "size", "shift: d without links, else 0.45·d·cot θ at its greatest")
    arm = w.let("z", s.moment / s.force, "size", "{M_n} / {F_p}", "lever arm")

    def pull(w: Working, x: Floats) -> Floats:
        w.given("x_a", x, "size", "the section that governs")
        x = w.let("x_sh", np.minimum(x + shift, u.peak), "size", "min({x_a} + {a_sh}, {x_u})")
        moment = u.load.moment(x, "{x_sh}").note(w, "M_Ed,a")
        return w.let("F_Ed", moment / arm, "force", "{M_Ed,a} / {z}")

    kinks = [x - shift for x in u.load.places]
    x = worst_place(
        lambda x: pull(_SILENT, x) / u.anchored(x + m.bearing / 2), crack, u.peak, kinks
    )
    force, stress = pull(w, x), u.anchored(x + m.bearing / 2)
    formula = (
        "{σ_pe,0} * min(({x_a} + {a} / 2) / {l_t2}, 1) "
        "+ max({x_a} + {a} / 2 - {l_t2}, 0) * 1.2 * {f_ctd} / (0.19 * {Ø})"
    )
    w.let("σ_p,x", stress, "stress", formula, "that bond anchors there, (8.21)")
    used, ratio = force / (m.bottom_area * stress), "{F_Ed} / ({A_p} * {σ_p,x})"
    return w.check("Anchorage of strands", _EN + "8.10.2.3", used, ratio, id="anchorage.length")


def _debonded(w: Working, u: _Ultimate, s: Strength, crack: Floats) -> Check:
    """``_anchorage``, whose symbols it uses, where some strands bond only beyond their sleeves.

    The moment is shifted as there. No strand counts with more than its stress at failure.
    """
    m, arm = u.m, s.moment / s.force
    shift = np.where(m.linked, 0.45 * u.n.cot_theta, 1.0) * (m.effective_depth + m.topping)
    most = w.let("σ_pd", s.force / m.bottom_area, "stress", "{F_p} / {A_p}", "at failure")

    def stress(w: Working, symbol: str, bonded: Floats, text: str) -> Floats:
        formula = (
            f"min({{σ_pe,0}} * min({text} / {{l_t2}}, 1) "
            f"+ max({text} - {{l_t2}}, 0) * 1.2 * {{f_ctd}} / (0.19 * {{Ø}}), {{σ_pd}})"
        )
        return w.let(symbol, np.minimum(u.anchored(bonded), most), "stress", formula, "(8.21)")

    def beyond(past: Floats, text: str) -> tuple[Floats, str]:
        return np.maximum(past, 0), f"max({text}, 0)"

    def usage(w: Working, x: Floats) -> Floats:
        _, moment, formula = sleeves.bonded_moment(w, m, x, arm, "σ_p", stress, beyond)
        w.let("M_Rd,db", moment, "moment", formula, "that bond anchors there")
        x = w.let("x_ds", np.minimum(x + shift, u.peak), "size", "min({x_db} + {a_sh}, {x_u})")
        return np.asarray(u.load.moment(x, "{x_ds}").note(w, "M_Ed,db") / moment)

    kinks = [*m.kinks(u.p.long), *(x - shift for x in u.load.places)]
    used = usage(w, worst_place(lambda x: usage(_SILENT, x), crack, u.peak, kinks))
    name, ratio = "Anchorage of debonded strands", "{M_Ed,db} / {M_Rd,db}"
    return w.check(name, _EN + "8.10.2.3", used, ratio, id="anchorage.debonded")


def _web_shear(w: Working, u: _Ultimate, x: Floats) -> Check:
    """V_Rd,c = I·b_w/S·√(f_ctd² + α_l·σ_cp·f_ctd), (6.4), at the centroid. x is {x_w} in m."""
    m, share = u.m, u.m.transmitted(x, u.p.long)
    w.let("α_l", share, "ratio", m.transmission("{x_w}", "{l_t2}"))
    w.given("S", m.first_moment, "first_moment", "of the part above the centroid")
    stress = np.sqrt(u.f_ctd**2 + share * u.force / m.area * u.f_ctd)
    resisted = u.deep * m.inertia * m.web / m.first_moment * stress
    formula = "{k_h} * {I} * {b_w} / {S} * sqrt({f_ctd}**2 + {α_l} * {P_0} / {A_c} * {f_ctd})"
    w.let("V_Rd,w", resisted, "force", formula, "(6.4)")
    used, ratio = u.load.shear(x, "{x_w}").note(w, "V_Ed,w") / resisted, "{V_Ed,w} / {V_Rd,w}"
    return w.check("Web shear at the centroid", _EN + "6.2.2(2)", used, ratio, id="shear.web")


def _under_flange(w: Working, u: _Ultimate, x: Floats) -> Floats:
    """V_Ed over (6.4) at the weakest level from the centroid up to a top flange. x is {x_w} in m.

    The prestress is less there, and 6.2.2(2) asks for such levels where the width varies.
    """
    m, acting = u.m, u.load.shear(x).value

    def usage(w: Working, y: Floats) -> Floats:
        w.given("y_j", y, "size", "the web's weakest level, from the centroid up to any flange")
        width, _, first, stress = u.at_level(Tagged(w, "j"), x, "{x_w}", y)
        resisted = np.maximum(m.inertia * width / first * stress, 1.0)
        w.let("V_Rd,j", resisted, "force", "max({I} * {b_j} / {S_j} * {τ_j}, 1)", "(6.4)")
        return np.asarray(acting / resisted * (width < 0.99 * m.top_width))

    return usage(w, worst_place(lambda y: usage(_SILENT, y), m.centroid, 0.98 * m.depth))


def _hollow_core(w: Working, u: _Ultimate) -> Check:
    """Web shear by the general method of EN 1168 4.3.3.2.2.2.

    It is sought along a line at 35° from the support's edge, from 0.5·h beyond that edge. It adds
    the shear stress τ_cp that transmits the prestress, which (6.4) leaves out.
    """
    m, top = u.m, 1 - u.m.bottom_area / u.m.strand_area

    def usage(w: Working, y: Floats) -> Floats:
        w.given("y_y", y, "size", "the level that governs, above the soffit")
        x = w.let("x_y", m.bearing / 2 + y / _SLOPE, "size", f"{{a}} / 2 + {{y_y}} / {_SLOPE:.7f}")
        width, area, first, stress = u.at_level(Tagged(w, "y"), x, "{x_y}", y)
        rate = np.where(x + m.bearing / 2 <= u.p.long, u.force / u.p.long, 0.0)
        w.let("p_y", rate, "line_load", w.either(rate > 0, "{P_0} / {l_t2}", ""), "dP/dx")
        bond = (area / m.area - first * m.eccentricity / m.inertia - top) * rate / width
        formula = "({A_y} / {A_c} - {S_y} * {e} / {I} - 1 + {A_p} / {A_p,all}) * {p_y} / {b_y}"
        w.let("τ_cp", bond, "stress", formula, "from the transmission of prestress")
        resisted = np.maximum(u.deep * m.inertia * width / first * (stress - bond), 1.0)
        w.let("V_Rd,y", resisted, "force", "max({k_h} * {I} * {b_y} / {S_y} * ({τ_y} - {τ_cp}), 1)")
        return np.asarray(np.abs(u.load.shear(x, "{x_y}").note(w, "V_Ed,y")) / resisted)

    level = worst_place(lambda y: usage(_SILENT, y), 0.5 * _SLOPE * m.depth, 0.8 * m.depth)
    used, ratio = usage(w, level), "abs({V_Ed,y}) / {V_Rd,y}"
    return w.check("Web shear", "EN 1168 4.3.3.2.2.2", used, ratio, id="shear.hollow_core")


def _flexure_shear(w: Working, u: _Ultimate, crack: Floats) -> Check:
    """(6.2a) and (6.2b) at the first crack, x_c in m, but at least d from the support's face."""
    m, (d, depth), (bonded, share) = u.m, u.m.shear_depth, u.m.bonded("B")
    x = np.minimum(np.maximum(crack, m.bearing / 2 + d), u.peak)
    w.let("x_f", x, "size", "min(max({x_c}, {a} / 2 + " + depth + "), {x_u})")
    w.let("k", eq.size_factor(d), "ratio", f"min(1 + sqrt(200 / {depth}), 2)")
    rho = np.minimum(m.bottom_area * bonded / (m.web * d), 0.02)
    w.let("ρ_l", rho, "ratio", f"min({{A_p}}{share} / ({{b_w}} * {depth}), 0.02)")
    mean = np.minimum(u.force * m.transmitted(x, u.p.long) / m.area, 0.2 * u.f_cd)
    formula = "min({P_0} / {A_c} * " + m.transmission("{x_f}", "{l_t2}") + ", 0.2 * {f_cd})"
    w.let("σ_cp", mean, "stress", formula)
    resisted = eq.concrete_shear(m.concrete, m.web, d, rho, u.n) + u.n.shear_k1 * mean * m.web * d
    formula = shear.concrete_stress(u.n, depth) + u.n.fill(" + $shear_k1 * {σ_cp}")
    formula = "{k_h} * (" + formula + ") * {b_w} * " + depth
    resisted = w.let("V_Rd,c", u.deep * resisted, "force", formula, "(6.2)")
    used, ratio = u.load.shear(x, "{x_f}").note(w, "V_Ed,f") / resisted, "{V_Ed,f} / {V_Rd,c}"
    return w.check("Flexure shear", _EN + "6.2.2(1)", used, ratio, id="shear.concrete")


def _links(w: Working, u: _Ultimate, web: Floats, bent: Floats) -> tuple[list[Check], list[Need]]:
    """The struts, (6.9), and the A_sw/s in m²/m that (6.8) and (9.5N) ask for.

    web and bent are V_Ed over (6.4) and over (6.2); links carry the shear if either is above 1.
    If the web cracks at the end, the strands must anchor the strut there, which may steepen it.
    """
    m, n, (d, depth), (bonded, share) = u.m, u.n, u.m.shear_depth, u.m.bonded("B")
    z = w.let("z_v", 0.9 * d, "size", f"0.9 * {depth}")
    nu = shear.strut_factor(w, m.concrete, n, True)
    stressed = np.clip(2.5 * (1 - m.strand_area * u.p.ends.final / (m.area * u.f_cd)), 0.01, 1)
    formula = "min(max(2.5 * (1 - {A_p,all} * {σ_pe,0} / ({A_c} * {f_cd})), 0.01), 1)"
    w.let("α_cw", stressed, "ratio", formula, "(6.11N), without its gain")
    face, _, formula, _ = u.load.shear(m.bearing / 2, "{a} / 2")
    face = w.let("V_face", np.maximum(face, 1.0), "force", f"max({formula}, 1)", "at the face")
    crushing = face / (stressed * eq.strut_shear(m.web, z, nu, u.f_cd, 1.0))
    formula = "{V_face} / ({α_cw} * {b_w} * {z_v} * {ν} * {f_cd} / 2)"
    w.let("u_c", crushing, "ratio", formula, "(6.9) at 45°")
    held = m.bottom_area * u.p.ends.final * np.minimum((m.bearing + m.height) / u.p.long, 1)
    held, formula = held * bonded, "{A_p} * {σ_pe,0} * min(({a} + {y_p}) / {l_t2}, 1)" + share
    w.let("F_a", held, "force", formula, "anchored where a crack from the face crosses the strands")
    split, steepest = web > 1, n.cot_theta_min
    pressed = u.force * m.transmitted(m.bearing / 2, u.p.long) / (m.area * u.f_cd)
    acts = m.unsleeving("{a}", "{l_t2}", "P", "min({a} / {l_t2}, 1)")
    flattest, limit = shear.flattest_strut(
        w,
        m.concrete,
        Effect(m.web * z, "area", "{b_w} * {z_v}"),
        Effect(face, "force", "{V_face}"),
        n,
        Effect(pressed, "ratio", "{P_0} * " + acts + " / ({A_c} * {f_cd})"),
    )
    cot = np.minimum((1 + np.sqrt(np.maximum(1 - crushing**2, 0))) / crushing, flattest)
    cot = np.maximum(np.where(split, np.minimum(cot, 2 * held / face), cot), steepest)
    start = "max(min((1 + sqrt(max(1 - {u_c}**2, 0))) / {u_c}, " + limit
    end = "), $cot_theta_min)"
    formula = w.either(split, start + ", 2 * {F_a} / {V_face}" + end, start + end)
    w.let("cotθ", cot, "ratio", n.fill(formula), "the flattest strut")
    x = np.minimum(m.bearing / 2 + d, u.peak)
    near = u.load.shear(x, f"min({{a}} / 2 + {depth}, {{x_u}})").note(
        w, "V_d", "at d from the face"
    )
    needed = w.given("k_v", 1.0 * (split | (bent > 1)), "ratio", "1 if (6.2) or (6.4) is passed")
    f_ywd = w.let("f_ywd", m.steel / n.gamma_s, "stress", n.fill("{f_yk} / $gamma_s"))
    area = needed * near / (z * f_ywd * cot)
    w.let("a_sw,req", area, "size", "{k_v} * {V_d} / ({z_v} * {f_ywd} * {cotθ})", "A_sw/s, (6.8)")
    w.given("b_v", m.mean_web, "size", "all webs; the mean of tapered stems")
    fewest = eq.minimum_links(m.concrete, m.steel, m.mean_web, n)
    formula = shear.least_links(w, m.concrete, n) + " * {b_v}"
    w.let("a_sw,min", fewest, "size", formula, "(9.5N)")
    used, ratio = steepest * face / (2 * held), n.fill("$cot_theta_min * {V_face} / (2 * {F_a})")
    tie = w.check("Strands at the bearing", _EN + "6.2.3(7)", used, ratio, id="anchorage.tie")
    gain = (steepest + 1 / steepest) / 2  # (6.9) at 45°, over that at the steepest strut
    used, ratio = gain * crushing, f"{gain:.8g} * " * (gain != 1) + "{u_c}"
    strut = w.rule("shear.strut", _EN + "6.2.3(3)", used, ratio)
    return [strut, *only(split, [tie])], [
        Need("shear.links", "Shear in links", _EN + "6.2.3(3)", "a_sw,req", area),
        Need("links.least", "Minimum links", _EN + "9.2.2(5)", "a_sw,min", fewest, True),
    ]


def _interface(w: Working, u: _Ultimate) -> tuple[Check, Need]:
    """Shear under the topping, (6.24) and (6.25) with β = 1 and σ_n = 0; and its ties in m²/m.

    Links that reach into the topping are its ties.
    """
    m, n = u.m, u.n
    width = w.let("b_i", np.minimum(m.top_width, m.topping_width), "size", "min({b_top}, {b_t})")
    stress = u.load.shear(m.bearing / 2).value / (0.9 * (m.shear_depth[0] + m.topping) * width)
    formula = "{V_face} / (0.9 * (" + m.shear_depth[1] + " + {h_t}) * {b_i})"
    w.let("v_Edi", stress, "stress", formula, "(6.24)")
    weaker = np.minimum(m.concrete, m.topping_concrete)
    w.let("f_ck,i", weaker, "stress", "min({f_ck}, {f_ck,t})")
    tensile = n.alpha_ct * 0.7 * eq.mean_tensile_strength(weaker) / n.gamma_c
    formula = n.fill("$alpha_ct * 0.21 * {f_ck,i}**(2 / 3) / {γ_c}")
    w.let("f_ctd,i", tensile, "stress", w.either(weaker <= 50e6, formula, ""))
    cohesion = w.given("c", np.where(m.rough, 0.4, 0.2), "ratio", "0.4 if rough, 0.2 if smooth")
    friction = w.given("μ", np.where(m.rough, 0.7, 0.6), "ratio", "0.7 if rough, 0.6 if smooth")
    nu = shear.strut_factor(w, weaker, n, False, "ν_i", "{f_ck,i}")
    crushing = 0.5 * nu * n.alpha_cc * weaker / n.gamma_c
    tied = n.fill("0.5 * {ν_i} * $alpha_cc * {f_ck,i} / {γ_c}")
    most = np.where(m.linked, crushing, cohesion * tensile)
    w.let("v_Rdi", most, "stress", w.either(m.linked, tied, "{c} * {f_ctd,i}"), "(6.25)")
    area = np.maximum(stress - cohesion * tensile, 0) * width / (friction * m.steel / n.gamma_s)
    formula = "max({v_Edi} - {c} * {f_ctd,i}, 0) * {b_i} / ({μ} * {f_ywd})"
    w.let("a_sw,i", area, "size", formula, "A_sw/s of ties")
    used, ratio = stress / most, "{v_Edi} / {v_Rdi}"
    check = w.check("Interface shear", _EN + "6.2.5", used, ratio, id="topping.interface")
    return check, Need("topping.ties", "Ties to the topping", _EN + "6.2.5", "a_sw,i", area)
