"""Checks of a given section: Antonov's formula (8) read backwards, and the limits."""

import numpy as np

from optim.members.antonov.sizing import AntonovMember
from optim.model import Check, Choices, Demand, Designs, Step, scoped


def checks(m: AntonovMember, choices: Choices, section: Designs, cases: Demand) -> list[Check]:
    """Every check, with one section for each case."""
    b, h, h0, area = section.width, section.depth, section.effective_depth, section.steel_area
    r_u = np.array([c.strength for c in choices.concretes])[section.concrete]
    r_a = np.array([s.strength for s in choices.steels])[section.steel]
    gamma = np.array([m.filling.mean_weight(c.unit_weight) for c in choices.concretes])
    weight = gamma[section.concrete] * b * h
    moment = m.support * cases.span**2 * (m.load * cases.load + m.self_weight * weight)
    stated = ~np.isnan(cases.sagging)
    moment = np.where(stated, cases.sagging, moment)
    x = area * m.steel_working * r_a / (m.working * r_u * b)
    resistance = m.working * r_u * b * x * (h0 - x / 2)

    span, depth = Step("l", cases.span, "span", note="span"), Step("h", h, "size", note="depth")
    sizes = (Step("b", b, "size", note="width"), Step("h_0", h0, "size", note="effective depth"))
    steel = Step("A_s", area, "area", note="calculated steel")
    factored = f"{m.load:g} * {{p}} + {m.self_weight:g} * {{g}}"
    acting: tuple[Step, ...] = (
        span,
        Step("p", cases.load, "line_load", note="imposed load"),
        Step("γ", gamma[section.concrete], "unit_weight", note="mean unit weight, formula (9)"),
        Step("g", weight, "line_load", "{γ} * {b} * {h}", "self-weight"),
        Step("M", moment, "moment", f"{m.support:.6g} * {{l}} ** 2 * ({factored})"),
    )  # fmt: skip
    if stated.any():
        acting = (Step("M", moment, "moment", note="factored moment, with the self-weight"),)
    bending = (
        *sizes,
        depth,
        steel,
        *acting,
        Step("R_u", r_u, "stress", note="design strength of the concrete"),
        Step("R_a", r_a, "stress", note="design strength of the steel"),
        Step("f", m.working * r_u, "stress", f"{m.working:g} * {{R_u}}"),
        Step("f_s", m.steel_working * r_a, "stress", f"{m.steel_working:g} * {{R_a}}"),
        Step("x", x, "size", "{A_s} * {f_s} / ({f} * {b})", "compression zone"),
        Step("M_u", resistance, "moment", "{f} * {b} * {x} * ({h_0} - {x} / 2)"),
    )  # fmt: skip
    used = np.where(resistance > 0, moment / np.maximum(resistance, 1e-300), np.inf)
    found = [Check("bending", "Antonov (8)", used, bending, "{M} / {M_u}", id="bending.sagging")]
    limits = [
        ("ductility.stated", "compression zone", "limits.compression_zone",
         x / (m.compression_zone * h0), (Step("x", x, "size", note="from bending"), sizes[1]),
         f"{{x}} / ({m.compression_zone:g} * {{h_0}})"),
        ("steel.stated", "minimum steel", "limits.min_steel_ratio",
         m.min_steel_ratio * b * h0 / area, (*sizes, steel),
         f"{m.min_steel_ratio:g} * {{b}} * {{h_0}} / {{A_s}}"),
        ("deflection.stated", "span/depth", "limits.span_to_depth",
         cases.span / (m.span_to_depth * h), (span, depth),
         f"{{l}} / ({m.span_to_depth:g} * {{h}})"),
        ("size.depth", "greatest depth", "the schedule", h / cases.max_depth,
         (depth, Step("h_max", cases.max_depth, "size", note="the row's limit")), "{h} / {h_max}"),
        ("size.proportion", "depth/width", "limits.depth_to_width",
         h / (choices.depth_to_width * b), (depth, sizes[0]),
         f"{{h}} / ({choices.depth_to_width:g} * {{b}})"),
    ]  # fmt: skip
    for id, name, clause, use, steps, ratio in limits:
        applies = np.where(use > 0, use, np.nan)
        found.append(Check(name, clause, applies, steps, ratio, detailing=True, id=id))
    # The functional is the book's, so its optimum is kept; a member too short for it is marked.
    factor = 1.5 if m.support == 1 / 2 else 3
    ratio = f"{factor:g} * {{h}} / {{l}}"
    used = factor * h / cases.span
    deep = Check("deep beam", "plane sections", used, (span, depth), ratio, id="scope.deep")
    reason = "span/depth is under 3, so beam rules do not hold; design it as a deep beam"
    return [*found, scoped(deep, reason, True)] if np.any(deep.utilisation > 1) else found
