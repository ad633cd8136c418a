"""A type's cross-section and elevation with their bars, to scale, as SVG."""

from collections.abc import Sequence

import numpy as np
from markupsafe import Markup

from costdata.units import Units
from optim.model import Drawing, Floats
from reports.page import templates

_WIDEST, _TALLEST, _MARGIN, _LABEL = 460, 260, 44, 70  # px
_LONGEST, _LINE, _LETTER = 680, 17, 7.5  # px


def is_circular(drawing: Drawing) -> bool:
    """Whether the outline is a circle."""
    radii = np.hypot(*(drawing.outline - drawing.outline.mean(axis=0)).T)
    return len(radii) > 16 and bool(np.ptp(radii) < 0.1 * radii.max())


def section_svg(drawing: Drawing, units: Units) -> Markup:
    """The section, with its overall width and depth, or its diameter, dimensioned.

    Leaders name its bars, and give the cover: that of its strands, and at the soffit that of its
    other steel. A topping stands above it in outline.
    """
    low, high = drawing.outline.min(axis=0), drawing.outline.max(axis=0)
    width, depth = high - low
    scale = min(_WIDEST / width, _TALLEST / depth)
    circular = is_circular(drawing)

    def placed(points: Floats) -> Floats:
        return np.asarray(np.column_stack([points[:, 0] - low[0], high[1] - points[:, 1]]) * scale)

    def path(points: Floats) -> str:
        return "M" + "L".join(f"{x:.2f} {y:.2f}" for x, y in placed(points))

    labels = sorted(((high[1] - y) * scale, text) for text, y in drawing.labels)
    if drawing.labels:
        steel = [(drawing.bars[:, 1] - drawing.bars[:, 2] / 2).min()]
        steel += [link[:, 1].min() - drawing.link_diameter / 2 for link in drawing.links]
        cover = min(steel) - low[1]
        covers = {"cover": cover}
        if drawing.strand_cover:
            covers = {"strands' least cover": drawing.strand_cover}
            covers |= {"cover under links": cover} if drawing.links else {}
        for name, size in covers.items():
            text = f"{name} {units.show(round(size, 7), 'size')}"
            labels.append(((depth - cover / 2) * scale, text))
    leaders, below = [], -np.inf
    for y, text in labels:  # each starts at the steel nearest to its level, and clears the last
        level = placed(drawing.bars)
        near = level[np.abs(level[:, 1] - y) <= drawing.bars[:, 2].max() * scale * 1.5, 0]
        sides = [placed(link)[:, 0].max() for link in drawing.links] or [width * scale * 0.9]
        x = near.max() if near.size and text[0].isdigit() and "@" not in text else max(sides)
        below = max(y, below + _LINE)
        leaders.append((x, y, below, text))
    return Markup(
        templates()
        .get_template("drawing.svg")
        .render(
            width=width * scale,
            depth=depth * scale,
            margin=_MARGIN,
            concrete="".join(path(ring) + "Z" for ring in (drawing.outline, *drawing.holes)),
            links="".join(path(link) for link in drawing.links),
            link_width=drawing.link_diameter * scale,
            bars=np.column_stack([placed(drawing.bars), drawing.bars[:, 2] * scale / 2]),
            width_text="Ø " * circular + units.show(width, "size"),
            depth_text="" if circular else units.show(depth, "size"),
            above=max(6 + drawing.topping * scale, (_LABEL - depth * scale) / 2),
            topping=drawing.topping * scale,
            caption=drawing.caption,
            leaders=leaders,
            right=30 + _LETTER * max((len(text) for _, text in labels), default=0),
            under=max(_MARGIN, below + _LINE - depth * scale),
        )
    )


def thumbnail_svg(drawing: Drawing, beside: Sequence[Drawing]) -> Markup:
    """The section alone, in mm, to the same scale as those ``beside`` it."""
    width, depth = 1040 * np.max([np.ptp(each.outline, axis=0) for each in beside], axis=0)
    middle = (drawing.outline.min(axis=0) + drawing.outline.max(axis=0)) / 2
    rings = (1e3 * (ring - middle) for ring in (drawing.outline, *drawing.holes))
    concrete = "".join("M" + "L".join(f"{x:.0f} {y:.0f}" for x, y in ring) + "Z" for ring in rings)
    radius = np.maximum(500 * drawing.bars[:, 2], max(width, depth) / 120)
    bars = np.column_stack([1e3 * (drawing.bars[:, :2] - middle), radius])
    box = f"{-width / 2:.0f} {-depth / 2:.0f} {width:.0f} {depth:.0f}"
    template = templates().get_template("thumbnail.svg")
    return Markup(template.render(box=box, concrete=concrete, bars=bars))


def elevation_svg(drawing: Drawing, length: float, units: Units) -> Markup:
    """A piece of this length from the side, with its bars and its links at their spacing."""
    low, high = drawing.outline[:, 1].min(), drawing.outline[:, 1].max()
    scale = min(_LONGEST / length, _TALLEST / 2 / (high - low))
    ends = min(0.05, length / 20)
    links, text = "", units.show(length, "span")
    if drawing.links and drawing.link_spacing:
        count = int(np.ceil((length - 2 * ends) / drawing.link_spacing - 1e-9)) + 1
        places = np.minimum(ends + drawing.link_spacing * np.arange(count), length - ends) * scale
        top, bottom = ((high - end(drawing.links[0][:, 1])) * scale for end in (np.max, np.min))
        links = "".join(f"M{x:.1f} {top:.1f}V{bottom:.1f}" for x in places)
        text += f"; {count} sets of links at {units.show(drawing.link_spacing, 'size')}"
    levels = np.unique(np.round((high - drawing.bars[:, 1]) * scale, 1))
    bars = "".join(f"M{ends * scale / 2:.1f} {y}H{(length - ends / 2) * scale:.1f}" for y in levels)
    template = templates().get_template("elevation.svg")
    size = {"length": length * scale, "depth": (high - low) * scale}
    return Markup(template.render(**size, links=links, bars=bars, text=text))


def type_figure(drawing: Drawing, length: float, units: Units) -> Markup:
    """The section and the elevation, with the drawing's caption."""
    both = section_svg(drawing, units), elevation_svg(drawing, length, units)
    return Markup('<figure class="type">{}{}<figcaption>{}</figcaption></figure>').format(
        *both, drawing.caption
    )
