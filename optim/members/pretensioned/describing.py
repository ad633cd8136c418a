"""A type's strands and cage, in words and as a drawing."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from optim.codes.bars import INCH
from optim.members.pretensioned.cage import Cage, corner_bars
from optim.members.pretensioned.checks import Sections
from optim.members.pretensioned.legs import HALF_LINK, Legs
from optim.members.pretensioned.profiles import Profile
from optim.members.pretensioned.spec import Spec
from optim.model import Choices, Drawing, Floats, Quantities


def size(spec: Spec, metres: float) -> str:
    """In the code's own unit."""
    return f"{metres / INCH:.4g} in" if spec.us else f"{metres * 1000:.4g} mm"


def _bar(spec: Spec, diameter: float) -> str:
    known = (bar.name for bar in (*spec.links, *spec.bars) if abs(bar.diameter - diameter) < 1e-9)
    eighths = diameter / INCH * 8
    return next(known, f"#{round(eighths)}" if spec.us else f"Ø{diameter * 1000:g}")


def _rows(s: Sections, index: int) -> list[tuple[str, float]]:
    """Each row of strands in words, with its height. Where sizes are mixed, it names them."""
    pattern, rows = int(s.pattern[index]), dict[float, str]()
    names = [strand.name for strand in s.table.kinds(pattern)[0]]
    heights = s.table.points(pattern)[:, 1].tolist()
    for (y, name), n in sorted(Counter(zip(heights, names, strict=True)).items()):
        rows[y] = (rows[y] + " and " if y in rows else "") + f"{n}"
        rows[y] += f" × {name}" * (len({*names}) > 1)
    return [(f"{text} at {size(s.table.spec, y)}", y) for y, text in rows.items()]


def sleeves(s: Sections, index: int) -> str:
    """Which strands are debonded and how far, in words; x is from the centre line."""
    spec, pattern = s.table.spec, int(s.pattern[index])
    found: dict[tuple[float, float], list[float]] = {}
    for (x, y), length in zip(s.table.points(pattern), s.table.kinds(pattern)[1], strict=True):
        if length:
            found.setdefault((y, length), []).append(abs(x))
    return " + ".join(
        f"{len(xs)} at {size(spec, y)} (x = "
        + ", ".join(dict.fromkeys("±" * int(x > 1e-6) + size(spec, x) for x in sorted(xs)))
        + (f") for {length / INCH / 12:.4g} ft" if spec.us else f") for {length:.4g} m")
        for (y, length), xs in sorted(found.items())
    )


def _cage(spec: Spec, cage: Cage, index: int) -> tuple[str, str]:
    """The links and the top bars."""
    own = {name: values[index] for name, values in cage.items()}
    if not own["legs"]:
        return "", ""
    links = f"{own['legs']:.0f} legs {_bar(spec, own['link'])} @ {size(spec, own['link_spacing'])}"
    return links, f"{own['top_count']:.0f} {_bar(spec, own['top_bar'])}"


def fields(
    s: Sections, cage: Cage, choices: Choices, amounts: Quantities
) -> Mapping[str, Sequence[object]]:
    """The further columns of ``catalogue.csv``."""
    spec = s.table.spec
    _, one, same = np.unique(s.pattern, return_index=True, return_inverse=True)
    rows = [" + ".join(text for text, _ in _rows(s, k)) for k in one.tolist()]
    strength = np.array([c.strength for c in choices.concretes])[s.concrete]
    jacked = spec.jacking * s["strand_strength"] * s["strand_area"]
    found: dict[str, Sequence[object]] = {
        "strands": s["count"].astype(int).tolist(),
        "strand_mm2": list(np.round(1e6 * s["strand_area"], 6)),
        "strand_height_mm": list(np.round(1e3 * (s["centroid"] - s["eccentricity"]), 6)),
        "strand_rows": [rows[k] for k in same.tolist()],
        "jacking_force_kN": list(np.round(jacked / 1e3, 6)),
        "release_strength_MPa": list(np.round(spec.at_release(strength) / 1e6, 6)),
        "bearing_mm": list(np.round(1e3 * s["bearing"], 6)),
    }
    if s.table.columns["sleeved"].any():
        sleeved = [sleeves(s, k) for k in one.tolist()]
        found["debonded"] = [sleeved[k] for k in same.tolist()]
    if any(map(spec.is_linked, s.table.profiles)):
        texts = [_cage(spec, cage, k) for k in range(s.pattern.size)]
        found |= {"links": [own[0] for own in texts], "top_bars": [own[1] for own in texts]}
        found["steel_kg_m"] = list(np.ravel(amounts.steel))
        found["corner_bars"] = [
            f"{count:.0f} {spec.corner_bar.name}" * bool(count) for count in corner_bars(s, cage)
        ]
    if (generic := np.array([profile.generic for profile in s.table.profiles])).any():
        found["profile_source"] = ["generic" * int(generic[int(p)]) for p in s["profile"]]
    return found


def drawing(s: Sections, cage: Cage) -> Drawing:
    """The only section in ``s``."""
    spec, profile = s.table.spec, s.table.profiles[int(s["profile"][0])]
    strands, points = s.table.kinds(int(s.pattern[0]))[0], s.table.points(int(s.pattern[0]))
    bars, labels = np.column_stack([points, [own.diameter for own in strands]]), _rows(s, 0)
    caption = f"{profile.name}{' (generic)' * profile.generic}: " + " and ".join(
        f"{n} {'wires' if own.wire else 'strands'} {own.name}"
        for own, n in Counter(strands).items()
    )
    if sleeved := sleeves(s, 0):
        caption += f"; debonded at each end: {sleeved}"
    links, top = _cage(spec, cage, 0)
    own = {name: float(values[0]) for name, values in cage.items()}
    lines: list[Floats] = []
    if links:
        legs = Legs.of(profile, round(own["legs"]), float(s["link_cover"][0]))
        lines, added = _tied(spec, profile, legs, own, bars)
        corners, top_y = added[: -round(own["top_count"])], added[-1, 1]
        bars = np.vstack([bars, added])
        labels += [(top, top_y), (links, 0.7 * profile.depth)]
        caption += f"; links {links}; top {top}"
        if len(corners):
            labels.append((f"{len(corners)} {spec.corner_bar.name}", corners[0, 1]))
            caption += f"; {labels[-1][0]} hold the links at the bottom"
    if topping := spec.topping:
        thickness = size(spec, topping.thickness)
        caption += f"; topping {thickness} of {topping.concrete.name}, dashed"
    outline, *holes = profile.shape.loops
    shapes = outline, bars, tuple(holes), tuple(lines)
    cover = float((s["to_face"] - s["diameter"] / 2)[0])
    cast = topping.thickness if topping else 0.0
    return Drawing(*shapes, own["link"], caption, tuple(labels), own["link_spacing"], cast, cover)


def _tied(
    spec: Spec, profile: Profile, legs: Legs, own: Mapping[str, float], strands: Floats
) -> tuple[list[Floats], Floats]:
    """The links, bent to the strands that hold them; and the corner bars, then the top bars.

    Strands and bars are rows of x, y and diameter.
    """
    link, bar, holders = own["link"], spec.corner_bar.diameter, legs.holders(strands[:, :2])
    edge, beside = legs.foot + link / 2 - HALF_LINK, (link + strands[:, 2].max()) / 2
    # Each leg's bars lie on this side of it: within the link, or towards the axis.
    side = np.where(legs.inwards == 0, np.where(legs.x > 1e-9, -1, 1), legs.inwards)
    x = legs.x + legs.inwards * (edge - legs.foot) - (legs.inwards == 0) * side * beside
    x = np.where(holders < 0, x, strands[holders, 0] - side * beside)
    low = strands[:, 1].min() - beside if (holders >= 0).all() else edge
    low, high, lines = max(low, edge), profile.depth - edge, []
    for stem, widest in zip(x, legs.x, strict=True):
        if stem.size > 1:
            within = strands[(widest[0] < strands[:, 0]) & (strands[:, 0] < widest[-1]), 0]
            stem[0] = left = (within - beside).min(initial=stem[0])
            stem[-1] = right = (within + beside).max(initial=stem[-1])
            corners = (left, low), (right, low), (right, high), (left, high), (left, low)
            lines.append(np.array(corners))
        lines += [np.array([(at, low), (at, high)]) for at in stem[legs.inwards == 0]]
    feet = (x + side * (link + bar) / 2)[(holders < 0) & spec.practice]
    count, top = round(own["top_count"]), own["top_bar"]
    heads = (x + side * (link + top) / 2).ravel()
    if 1 < heads.size <= count:  # one at each leg, and the rest between them
        places = np.interp(np.arange(count), np.round(np.linspace(0, count - 1, heads.size)), heads)
    else:
        places = np.linspace(-1, 1, count) * max(heads.max(), top)
    y = profile.depth - min(edge + (link + top) / 2, profile.flange / 2)
    bars = [(at, low + (link + bar) / 2, bar) for at in feet] + [(at, y, top) for at in places]
    return lines, np.array(bars)
