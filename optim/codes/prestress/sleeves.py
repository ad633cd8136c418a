"""Stresses and strength near an end where strands are sleeved, and so the prestress is less.

That stretch must not crack, since a crack across a transfer length lets the strands slip.
"""

from collections.abc import Callable

import numpy as np

from optim.codes.prestress.along import worst_place
from optim.codes.prestress.member import Member, Tagged
from optim.codes.prestress.service import AT_SOFFIT, Composite, Serviced
from optim.codes.working import Value, Working
from optim.model import Check, Floats
from optim.model.checks import only
from optim.model.diagrams import Diagram


def soffit(
    t: Tagged, m: Member, tension: Diagram, force: Floats, transfer: Floats, f_t: Value = 0.0
) -> tuple[Floats, str]:
    """The soffit's tension from load, over its compression from prestress and f_t in Pa.

    That is sought from the bearing to the end of the last transfer length. force is {P} in N, and
    transfer is {l_t2} in m. The moments of ``tension`` are the stresses. f_t is {f_cr}, or 0.
    """
    full = force * m.at_soffit

    def usage(x: Floats) -> Floats:
        held = np.maximum(full * m.transmitted(x, transfer, "σ") + f_t, 1.0)
        return np.asarray(tension.moment(x).value / held)

    end = np.clip(m.longest_sleeve + transfer - m.bearing / 2, 0, m.span / 2)
    x = worst_place(usage, 0 * end, end, [*m.kinks(transfer), *tension.places])
    t.let("x_s,#", x, "size", "", "the section that governs, where strands are sleeved")
    formula = "{P} * " + m.transmission("{x_s,#}", "{l_t2}", "σ") + " * " + AT_SOFFIT
    t.let("σ_Ps,#", full * m.transmitted(x, transfer, "σ"), "stress", formula, "from prestress")
    load = tension.moment(x, t("{x_s,#}"))
    t.let("σ_Ms,#", load.value, "stress", load.formula, "tension at the soffit from load")
    return usage(x), t("{σ_Ms,#} / " + ("({σ_Ps,#} + {f_cr})" if np.any(f_t) else "{σ_Ps,#}"))


def uncracked(
    w: Working,
    m: Member,
    c: Composite,
    at: Serviced,
    force: Floats,
    transfer: Floats,
    tensile: Floats,
    clause: str,
) -> list[Check]:
    """That the soffit stays within {f_cr}, in Pa: in service, and under a wet topping."""
    stages = [("cracking.debonded", "Uncracked at the sleeves", at.t, c.at_soffit(m, at.later))]
    if m.topping:
        bare, name = m.erection, "Erection: cracking at the sleeves"
        load = (bare.early + bare.live).times(m.centroid / m.inertia, "{y_b} / {I}")
        stages.append(("erection.debonded", name, Tagged(w, "e"), bare.under(load)))
    made = [
        w.check(name, clause, *soffit(t, m, tension, force, transfer, tensile), id=key)
        for key, name, t, tension in stages
    ]
    return only(m.sleeved, made)


def compression(
    at: Serviced,
    m: Member,
    c: Composite,
    force: Floats,
    stress: Floats,
    transfer: tuple[Floats, Floats],
    scatter: float = 1.0,
) -> tuple[Floats, str]:
    """The greatest compression in Pa that sleeves bring about, and its formula.

    The soffit's is under dead load, wherever sleeved strands have passed on their stress {σ_pe}.
    The top's is at the last such place, as if they had passed on none of the force {P}. transfer
    is {l_t} and {l_t2} in m, and scatter is any r_sup.
    """
    t, w, dead, found = at.t, at.t.working, c.at_soffit(m, m.loading.dead), {}
    for k, sleeve in enumerate(m.sleeves, 1):
        length = np.where(sleeve.length > 0, sleeve.length, m.longest_sleeve)
        x = np.clip(length + transfer[0] - m.bearing / 2, 0, m.span / 2)
        formula = f"min(max({{l_s{k}}} + {{l_t}} - {{a}} / 2, 0), {{l}} / 2)"
        w.let(f"x_e{k}", x, "size", w.either(sleeve.length > 0, formula, ""), "from the bearing")
        load, share = dead.moment(x, f"{{x_e{k}}}"), m.transmission(f"{{x_e{k}}}", "{l_t}", "σ")
        own = scatter * m.strand_area * stress * m.at_soffit * m.transmitted(x, transfer[0], "σ")
        formula = f"{scatter:g} * {{A_p,all}} * {{σ_pe}} * {share} * {AT_SOFFIT} - {load.formula}"
        found[f"σ_e{k}"] = w.let(f"σ_e{k}", own - load.value, "stress", formula, "soffit")
    x = np.clip(m.longest_sleeve + transfer[1] - m.bearing / 2, 0, m.span / 2)
    w.given("x_b", x, "size", "where all strands have passed on their force")
    early = m.loading.under(m.loading.early).moment(x, "{x_b}").note(w, "M_1,b")
    later = m.loading.under(at.later).moment(x, "{x_b}").note(t, "M_b,#")
    (pushed, of_force), (bent, of_moment) = m.bonded("P"), m.bonded("M")
    top = (early - force * bent * m.eccentricity) * (m.depth - m.centroid) / m.inertia
    top = top + force * pushed / m.area + later * (m.depth - c.centroid) / c.inertia
    formula = (
        f"{{P}}{of_force} / {{A_c}} + ({{M_1,b}} - {{P}}{of_moment} * {{e}}) * ({{h}} - {{y_b}}) "
        "/ {I} + {M_b,#} * ({h} - {y_c}) / {I_c}"
    )
    found[t("σ_ts,#")] = t.let("σ_ts,#", top, "stress", formula, "top, without the sleeved strands")
    return np.max([*found.values()], axis=0), f"max({', '.join(f'{{{name}}}' for name in found)})"


def within(
    w: Working, m: Member, like: Check, stress: Floats, formula: str, share: float
) -> list[Check]:
    """A ``compression`` over a share of the strength, named after the span's check ``like``."""
    used, ratio = (
        np.maximum(stress, 0) / (share * m.concrete),
        f"max({formula}, 0) / ({share} * {{f_ck}})",
    )
    return only(
        m.sleeved,
        [w.check(like.name, like.clause, used, ratio, id=like.id)],
        "at the sleeves",
        "debonded",
    )


def bonded_moment(
    w: Working,
    m: Member,
    x: Floats,
    arm: Floats,
    symbol: str,
    stress: Callable[[Working, str, Floats, str], Floats],
    beyond: Callable[[Floats, str], tuple[Floats, str]],
) -> tuple[Floats, Floats, str]:
    """At x: the length from the nearer end, the moment that bond allows, and its formula.

    ``stress`` is the code's for a length of bond, and is noted as ``symbol`` with a number.
    ``beyond`` turns the length past a sleeve, and its formula, into the bond that counts.
    """
    w.given("x_db", x, "size", "the section that governs")
    reach = np.minimum(x, m.span - x) + m.bearing / 2
    w.let("l_x", reach, "size", "min({x_db}, {l} - {x_db}) + {a} / 2", "from the nearer end")
    bonded = stress(w, f"{symbol}0", reach, "{l_x}")
    moment, formula = m.bottom_area * bonded * arm, f"{{A_p}} * {{{symbol}0}} * {{z}}"
    for k, own in enumerate(m.sleeves, 1):
        bond = beyond(reach - own.length, f"{{l_x}} - {{l_s{k}}}")
        less = bonded - stress(w, f"{symbol}{k}", *bond)
        moment = moment - own.area * less * (arm + m.height - own.height)
        lost = f"({{{symbol}0}} - {{{symbol}{k}}})"
        formula += f" - {{A_s{k}}} * {lost} * ({{z}} + {{y_p}} - {{y_s{k}}})"
    return reach, moment, formula
