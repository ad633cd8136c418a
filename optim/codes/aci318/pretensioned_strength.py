"""A pretensioned member's strength along its length, to ACI 318-19. Shear ignores any topping."""

import numpy as np

from optim.codes.aci318 import equations as eq
from optim.codes.aci318.national import National
from optim.codes.aci318.pretensioned_service import cracking_moment, transfer_length
from optim.codes.bars import INCH
from optim.codes.prestress import sleeves
from optim.codes.prestress.along import worst_place
from optim.codes.prestress.member import Member, Need, Strength, Tagged
from optim.codes.prestress.rules import Losses, Shear
from optim.codes.prestress.service import AT_SOFFIT, Serviced
from optim.codes.working import Working
from optim.model import Check, Floats
from optim.model.checks import only
from optim.model.diagrams import Diagram

_ACI = "ACI 318-19 "
_SILENT = Working(record=False)


def phi(t: Tagged, m: Member, s: Strength, n: National) -> Floats:
    """{ϕ#} by the net tensile strain, Table 21.2.2 with ε_ty = 0.002 (21.2.2.2).

    s is the section at failure. The tag ``,e``, of erection, leaves out the topping.
    """
    depth, text = m.effective_depth + m.topping * (not t.tag), "{d_p}" + " + {h_t}" * (not t.tag)
    strain = 0.003 * (depth - s.axis) / s.axis
    t.let("ε_t#", strain, "ratio", f"0.003 * ({text} - {{x#}}) / {{x#}}", "net tensile strain")
    low, high = n.phi_ties, n.phi_tension
    factor = np.clip(low + (high - low) * (strain - 0.002) / 0.003, low, high)
    formula = f"min(max({low:g} + {high - low:g} * ({{ε_t#}} - 0.002) / 0.003, {low:g}), {high:g})"
    return t.let("ϕ#", factor, "ratio", formula)


def development(w: Working, m: Member, p: Losses, s: Strength, load: Diagram, n: National) -> Check:
    """M_u over ϕM_n within the development length l_d of (25.4.8.1), where that is greatest.

    The strands' stress rises by 25.4.8.3, and ϕ by 21.2.3. The lever arm stays that of s, the
    section at full strength, which is the least.
    """
    effective, full = p.middle.final, np.maximum(s.force / m.bottom_area, p.middle.final + eq.PSI)
    w.let("f_ps", full, "stress", "max({F_p} / {A_p}, {σ_pe} + 1)", "at failure")
    transfer = effective * m.diameter / (3000 * eq.PSI)
    w.let("l_tr", transfer, "size", "{σ_pe} * {Ø} / 3000")
    rest = (full - effective) * m.diameter / (1000 * eq.PSI)
    w.let("l_d", transfer + rest, "size", "{l_tr} + ({f_ps} - {σ_pe}) * {Ø} / 1000", "(25.4.8.1)")
    most = phi(Tagged(w, ""), m, s, n)
    least = np.minimum(most, n.phi_transfer)
    rising = n.fill("min({ϕ}, $phi_transfer) + {k_d} * max({ϕ} - $phi_transfer, 0)")

    def usage(w: Working, x: Floats) -> Floats:
        w.given("x_d", x, "size", "the section that governs")
        share = np.clip((x + m.bearing / 2 - transfer) / rest, 0, 1)
        formula = "min(max(({x_d} + {a} / 2 - {l_tr}) / ({l_d} - {l_tr}), 0), 1)"
        w.let("k_d", share, "ratio", formula)
        stress = effective * np.minimum((x + m.bearing / 2) / transfer, 1) + share * (
            full - effective
        )
        formula = "{σ_pe} * min(({x_d} + {a} / 2) / {l_tr}, 1) + {k_d} * ({f_ps} - {σ_pe})"
        w.let("f_px", stress, "stress", formula, "that bond can develop there")
        factor = w.let("ϕ_x", least + share * (most - least), "ratio", rising)
        moment = load.moment(x, "{x_d}").note(w, "M_u,x")
        return np.asarray(moment * (full / s.moment) / (factor * stress))

    end = np.clip(transfer + rest - m.bearing / 2, 0.0, load.where_shear())
    used = usage(w, worst_place(lambda x: usage(_SILENT, x), 0 * end, end, load.places))
    name, ratio = "Development of strands", "{M_u,x} / ({ϕ_x} * {M_n} * {f_px} / {f_ps})"
    return w.check(name, _ACI + "25.4.8, 21.2.3", used, ratio, id="anchorage.length")


def debonded(w: Working, m: Member, p: Losses, s: Strength, load: Diagram, n: National) -> Check:
    """``development``, whose symbols it uses, where some strands bond only beyond their sleeves.

    Those need twice the length if service loads stretch the soffit, 25.4.8.1(b). ϕ is that of
    Table 21.2.3 for the longest sleeves.
    """
    effective, full = p.middle.final, np.maximum(s.force / m.bottom_area, p.middle.final + eq.PSI)
    transfer = effective * m.diameter / (3000 * eq.PSI)
    length = transfer + (full - effective) * m.diameter / (1000 * eq.PSI)
    force, whole, later = m.strand_area * effective, transfer_length(w, m), m.loading.later(1)
    at = Serviced.of(Tagged(_SILENT, ""), m, p.composite, force, whole, later)
    near = sleeves.soffit(at.t, m, p.composite.at_soffit(m, later), force, whole)[0]
    times = np.where((at.load > at.prestress) | (near > 1), 2.0, 1.0)
    w.given("k_db", times, "ratio", "2 if service loads stretch the soffit, 25.4.8.1")
    longest = w.given("l_db", m.longest_sleeve, "size", "the longest sleeves")
    most, arm = phi(Tagged(w, ""), m, s, n), s.moment / (full * m.bottom_area)
    w.let("z", arm, "size", "{M_n} / ({f_ps} * {A_p})", "lever arm")
    least = np.minimum(most, n.phi_transfer)

    def stress(w: Working, symbol: str, bonded: Floats, text: str) -> Floats:
        """What so long a bond in m develops, in Pa: Figure R25.4.8.3."""
        found = effective * np.clip(bonded / transfer, 0, 1)
        found = found + (full - effective) * np.clip(
            (bonded - transfer) / (length - transfer), 0, 1
        )
        formula = (
            f"{{σ_pe}} * min(max({text} / {{l_tr}}, 0), 1) + ({{f_ps}} - {{σ_pe}}) "
            f"* min(max(({text} - {{l_tr}}) / ({{l_d}} - {{l_tr}}), 0), 1)"
        )
        return w.let(symbol, np.asarray(found), "stress", formula, "that bond can develop there")

    def beyond(past: Floats, text: str) -> tuple[Floats, str]:
        return past / times, f"({text}) / {{k_db}}"

    def usage(w: Working, x: Floats) -> Floats:
        reach, moment, formula = sleeves.bonded_moment(w, m, x, arm, "f_p", stress, beyond)
        w.let("M_n,db", moment, "moment", formula)
        share = np.clip((reach - longest - transfer) / (times * length - transfer), 0, 1)
        formula = "min(max(({l_x} - {l_db} - {l_tr}) / ({k_db} * {l_d} - {l_tr}), 0), 1)"
        formula = "min({ϕ}, $phi_transfer) + " + formula + " * max({ϕ} - $phi_transfer, 0)"
        factor = w.let("ϕ_db", least + share * (most - least), "ratio", n.fill(formula))
        return np.asarray(load.moment(x, "{x_db}").note(w, "M_u,db") / (factor * moment))

    end = np.clip(longest + times * length - m.bearing / 2, 0.0, load.where_shear())
    kinks = [*m.kinks(transfer, times * transfer), *load.places]
    used = usage(w, worst_place(lambda x: usage(_SILENT, x), 0 * end, end, kinks))
    name, ratio = "Development of debonded strands", "{M_u,db} / ({ϕ_db} * {M_n,db})"
    return w.check(name, _ACI + "25.4.8, 21.2.3", used, ratio, id="anchorage.debonded")


def least(
    w: Working, m: Member, p: Losses, s: Strength, load: Diagram, shear: Floats, n: National
) -> Check:
    """ϕM_n ≥ 1.2·M_cr, 7.6.2.1 and 9.6.2.1; or twice the strength needed in bending and shear.

    shear is the greatest V_u/ϕV_c.
    """
    cracking, resisted = cracking_moment(w, m, p), phi(Tagged(w, ""), m, s, n) * s.moment
    w.given("u_V", shear, "ratio", "the greatest V_u/ϕV_c")
    needed = np.maximum(load.greatest_moment().note(w, "M_max") / resisted, shear)
    used, clause = np.minimum(1.2 * cracking / resisted, 2 * needed), _ACI + "7.6.2, 9.6.2"
    ratio = "min(1.2 * {M_cr} / {M_Rd}, 2 * max({M_max} / {M_Rd}, {u_V}))"
    return w.check("Least strength", clause, used, ratio, True, id="steel.strength")


def web_shear(root: Floats, precompression: Floats, web: Floats, depth: Floats) -> Floats:
    """V_cw in N of a member with straight strands, (22.5.6.3.2).

    root (√f′c) and precompression (f_pc) in Pa; web (b_w) and depth (d_p) in m.
    """
    return (3.5 * root + 0.3 * precompression) * web * depth


def flexure_shear(root: Floats, web: Floats, depth: Floats, cracking_shear: Floats) -> Floats:
    """V_ci in N, 22.5.6.3.1, for f_se of 0.4·f_pu or more.

    root (√f′c) in Pa; web (b_w) and depth (d_p) in m; cracking_shear, which is
    V_d + V_i·M_cre/M_max, in N.
    """
    return np.maximum(0.6 * root * web * depth + cracking_shear, 2 * root * web * depth)


def least_stirrups(strand_force: Floats, f_yt: Floats, web: Floats, depth: Floats) -> Floats:
    """A_v,min/s in m²/m, Table 9.6.3.4(e).

    strand_force (A_ps·f_pu) in N; f_yt in Pa; web (b_w) and depth (d) in m.
    """
    return np.asarray(strand_force / (80 * f_yt * depth) * np.sqrt(depth / web))


def shear(w: Working, m: Member, p: Losses, load: Diagram, phi_v: float) -> tuple[Shear, Floats]:
    """V_cw and V_ci, 22.5.6.3, and the stirrups of 22.5.8.5; and the greatest V_u/ϕV_c.

    Sections are checked from h/2 beyond the support's face, 7.4.3.2. phi_v is ϕ in shear.
    """
    w.given("ϕ_v", phi_v, "ratio", "Table 21.2.1")
    web = w.given("b_v", m.mean_web, "size", "all webs; the mean of tapered stems")
    depth, long = np.maximum(m.shear_depth[0], 0.8 * m.depth), "{l_t2}" if m.mixed else "{l_t}"
    w.let("d", depth, "size", f"max({m.shear_depth[1]}, 0.8 * {{h}})")
    root = w.let("r_c", eq.shear_root(m.concrete), "stress", "min(sqrt({f_ck}), 100)", "√f′c")
    force = w.let("P_0", m.strand_area * p.ends.final, "force", "{A_p,all} * {σ_pe,0}")
    transfer, peak, modulus = transfer_length(w, m), load.where_shear(), m.inertia / m.centroid
    first = np.minimum((m.bearing + m.depth) / 2, m.span / 4)
    w.let("x_w", first, "size", "min(({a} + {h}) / 2, {l} / 4)", "first section")
    acting = load.shear(first, "{x_w}").note(w, "V_u,w")
    mean = force / m.area * m.transmitted(first, transfer)
    w.let("f_pc", mean, "stress", "{P_0} / {A_c} * " + m.transmission("{x_w}", long))
    in_web = web_shear(root, mean, web, depth)
    w.let("V_cw", in_web, "force", "(3.5 * {r_c} + 0.3 * {f_pc}) * {b_v} * {d}", "(22.5.6.3.2)")
    plain, prestressed = 6 * root * modulus, force * m.at_soffit * modulus
    acts = m.transmission("{x_#}", long, "σ")

    def flexure(t: Tagged, x: Floats) -> tuple[Floats, Floats]:
        """V_u and V_ci in N, at x in m."""
        t.let("x_#", x, "size", "", "the section that governs")
        cracking = plain + prestressed * m.transmitted(x, transfer, "σ")
        formula = f"(6 * {{r_c}} + {{P_0}} * {acts} * {AT_SOFFIT})"
        t.let("M_ct,#", cracking, "moment", formula + " * {I} / {y_b}", "with the dead load")
        force, moment = load.shear(x, "{x_#}").note(t, "V_u,#"), load.moment(x, "{x_#}")
        resisted = flexure_shear(root, web, depth, cracking * force / moment.note(t, "M_u,#"))
        formula = "0.6 * {r_c} * {b_v} * {d} + {M_ct,#} * {V_u,#} / {M_u,#}"
        formula = f"max({formula}, 2 * {{r_c}} * {{b_v}} * {{d}})"
        return force, t.let("V_ci,#", resisted, "force", formula, "R22.5.6.3.1")

    silent, kinks = Tagged(_SILENT, ""), [*load.places, *m.kinks(transfer)]
    at = worst_place(lambda x: np.divide(*flexure(silent, x)), first, peak, kinks)
    bent, used = np.divide(*flexure(Tagged(w, "i"), at)) / phi_v, acting / (phi_v * in_web)
    half = np.where(m.hollow & (m.depth > 12.5 * INCH * (1 + 1e-9)), 0.5, 1.0)
    w.given("k_h", half, "ratio", "0.5 for hollow-core over 12.5 in deep")
    ratios = "{V_u,w} / ({k_h} * {ϕ_v} * {V_cw})", "{V_u,i} / ({ϕ_v} * {V_ci,i})"
    made = [
        w.check("Web shear", _ACI + "22.5.6.3.2, 7.6.3.1", used / half, ratios[0], id="shear.web"),
        w.check("Flexure shear", _ACI + "22.5.6.3.1", bent, ratios[1], id="shear.concrete"),
    ]

    def excess(t: Tagged, x: Floats) -> Floats:
        demand, resisted = flexure(t, x)
        return demand / phi_v - resisted

    if m.linked.any():
        at = worst_place(lambda x: excess(silent, x), first, peak, kinks)
    steel = np.maximum(np.maximum(acting / phi_v - in_web, excess(Tagged(w, "s"), at)), 0)
    formula = "max({V_u,w} / {ϕ_v} - {V_cw}, {V_u,s} / {ϕ_v} - {V_ci,s}, 0)"
    w.let("V_s", steel, "force", formula, "left to the stirrups")
    crushing, ratio = steel / (8 * root * web * depth), "{V_s} / (8 * {r_c} * {b_v} * {d})"
    strut = w.check("Web crushing", _ACI + "22.5.1.2", crushing, ratio, id="shear.strut")
    made = only(~m.linked, made) + only(m.linked, [strut])
    f_yt = w.let("f_yt", eq.stirrup_strength(m.steel), "stress", "min({f_yk}, 60000)")
    needed = w.let(
        "a_v,req", steel / (f_yt * depth), "size", "{V_s} / ({f_yt} * {d})", "A_v/s needed"
    )
    usual = eq.minimum_stirrups(m.concrete, f_yt, web)
    fewest = np.minimum(usual, least_stirrups(m.bottom_area * m.strand_strength, f_yt, web, depth))
    formula = (
        "min(max(0.75 * sqrt({f_ck}), 50) * {b_v} / {f_yt}, "
        "{A_p} * {f_pk} / (80 * {f_yt} * {d}) * sqrt({d} / {b_v}))"
    )
    w.let("a_v,min", fewest, "size", formula, "least A_v/s")
    links = [
        Need("shear.links", "Shear in stirrups", _ACI + "22.5.8.5", "a_v,req", needed),
        Need("links.least", "Minimum stirrups", _ACI + "9.6.3.4", "a_v,min", fewest, True),
    ]
    close = np.where(steel > 4 * root * web * depth, 0.5, 1)
    w.given("k_s", close, "ratio", "Table 9.7.6.2.2")
    widest, formula = close * np.minimum(0.75 * m.depth, 24 * INCH), "{k_s} * min(0.75 * {h}, 24)"
    if m.topping:
        check, ties = _interface(w, m, load, f_yt, phi_v)
        made, links = [*made, check], [*links, ties]
        widest = np.where(ties.value > 0, np.minimum(widest, 4 * m.topping), widest)
        formula = w.either(ties.value > 0, f"min({formula}, 4 * {{h_t}})", formula)
    w.let("s_max", widest, "size", formula)
    spacing = Need("links.spacing", "Stirrup spacing", _ACI + "9.7.6.2.2", "s_max", widest, True)
    return Shear(made, links, spacing), np.maximum(bent, used)


def _interface(
    w: Working, m: Member, load: Diagram, f_yt: Floats, phi_v: float
) -> tuple[Check, Need]:
    """Horizontal shear under the topping, Table 16.4.4.2, and the A_v/s in m²/m of its ties.

    Stirrups that reach into the topping are its ties. f_yt is in Pa, and phi_v is ϕ in shear.
    """
    width = w.let("b_i", np.minimum(m.top_width, m.topping_width), "size", "min({b_top}, {b_t})")
    depth = np.maximum(m.shear_depth[0] + m.topping, 0.8 * (m.depth + m.topping))
    w.let("d_i", depth, "size", "max(" + m.shear_depth[1] + " + {h_t}, 0.8 * ({h} + {h_t}))")
    stress = load.greatest_shear().note(w, "V_end") / (phi_v * width * depth)
    w.let("v_nh", stress, "stress", "{V_end} / ({ϕ_v} * {b_i} * {d_i})", "needed")
    most = np.select([m.linked & m.rough, m.linked | m.rough], [500.0, 80.0], 1e-3) * eq.PSI
    w.given("v_nh,max", most, "stress", "Table 16.4.4.2, for this surface and any ties")
    tied = 1.0 * ((stress > 80 * eq.PSI) | ~m.rough)
    w.given("k_i", tied, "ratio", "1 if ties are needed")
    usual = np.maximum(0.75 * eq.root(m.concrete), 50 * eq.PSI)
    area = tied * np.maximum((stress - 260 * eq.PSI) / 0.6, usual) * width / f_yt
    formula = "{k_i} * max(({v_nh} - 260) / 0.6, 0.75 * sqrt({f_ck}), 50) * {b_i} / {f_yt}"
    w.let("a_v,i", area, "size", formula, "A_v/s of ties")
    clause, ratio = _ACI + "16.4.4", "{v_nh} / {v_nh,max}"
    check = w.check("Interface shear", clause, stress / most, ratio, id="topping.interface")
    return check, Need("topping.ties", "Ties to the topping", clause, "a_v,i", area)
