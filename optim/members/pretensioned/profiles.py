"""The shapes of moulds and extruders. x runs from the axis of symmetry, and y from the soffit."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from optim.model import Floats
from optim.sections import GeometryError, Shape, polygon
from optim.sections.widths import above, strips

JOINT = 0.038
"""m. The mean width of a hollow-core joint, from the bare and jointed weights of Finnish slabs."""

_ARC = np.linspace(0, np.pi, 33)  # half a core: its area is 0.16 % short of the circle's


@dataclass(frozen=True, eq=False)
class Profile:
    """One cross-section. Without ``positions``, those of its strands follow from their cover."""

    name: str
    shape: Shape
    cored: bool = False  # made as hollow-core, whatever the kind of member
    tapered: bool = False  # its stems' mean width counts in shear
    generic: bool = False  # no producer's own
    lowest_row: float = 0.0  # the usual height of its lowest strands
    positions: tuple[tuple[float, tuple[float, ...]], ...] = ()  # each row's height and its x
    joint: float = 0.0  # the mean width of the grout between two units, which ``shape`` leaves out

    @property
    def width(self) -> float:
        """Overall."""
        return round(float(self.shape.size[0]), 9)

    @property
    def depth(self) -> float:
        """Overall."""
        return round(float(self.shape.size[1]), 9)

    @property
    def is_plank(self) -> bool:
        """Whether a slab of it is hollow or flat, and so has no ribs."""
        return len(self.shape.loops) > 1 or self.properties["web"] >= self.width / 2

    @cached_property
    def strips(self) -> Floats:
        """As ``optim.sections.widths.strips``."""
        return strips(self.shape)

    @cached_property
    def properties(self) -> dict[str, float]:
        """Of the gross section, under their names in ``optim.codes.prestress.member.Member``."""
        centroid, outline = float(self.shape.centroid[1]), self.shape.loops[0]
        area, first, second = above(self.strips, np.array([self.depth - centroid, self.depth]))
        web = float(self.strips[2:].min())
        return {
            "width": self.width,
            "depth": self.depth,
            "area": area[1],
            "inertia": second[1] - area[1] * centroid**2,
            "centroid": centroid,
            "perimeter": np.hypot(*(outline - np.roll(outline, 1, axis=0)).T).sum(),
            "first_moment": first[0],
            "lower_area": area[1] - area[0],
            "web": web,
            "mean_web": self.strips[2:, -1].mean() if self.tapered else web,
            "top_width": self.strips[2, 0],
            "covered_width": self.width if self.joint else self.strips[2, 0],
        }

    def solid(self, y: float, cores: bool = True) -> Floats:
        """(pieces, 2): where the concrete starts and ends across the section, at that height."""
        edges = (self.shape if cores else Shape(self.shape.loops[:1])).edges
        x0, y0, x1, y1 = edges[(edges[:, 1] > y) != (edges[:, 3] > y)].T
        return np.sort(x0 + (x1 - x0) * (y - y0) / (y1 - y0)).reshape(-1, 2)

    @cached_property
    def webs(self) -> Floats:
        """``solid`` at the height where the concrete is narrowest."""
        upper, lower = self.strips[2:]
        strip = int(np.minimum(upper, lower).argmin())
        share = 0.5 + 0.4999 * np.sign(round(upper[strip] - lower[strip], 9))
        top, bottom = self.strips[:2, strip]
        return self.solid(self.depth - top - share * (bottom - top))

    @cached_property
    def lean(self) -> float:
        """The level distance to the sloping side of a joint, over the shortest one."""
        if not self.joint:
            return 1.0
        x, y = np.abs(self.shape.loops[0] - np.roll(self.shape.loops[0], 1, axis=0)).T
        return float(np.hypot(1, (x[y > 0] / y[y > 0]).max()))

    @cached_property
    def flange(self) -> float:
        """The least concrete above or below a core; without cores, the top flange's depth."""
        if cores := self.shape.loops[1:]:
            return float(min(min(c[:, 1].min(), self.depth - c[:, 1].max()) for c in cores))
        narrow = self.strips[2:].min(axis=0) < self.strips[2, 0] / 2
        return float(self.strips[0, narrow.argmax()]) if narrow.any() else self.depth


def _mirrored(right: list[tuple[float, float]]) -> list[tuple[float, float]]:
    return right + [(-x, y) for x, y in reversed(right)]


def rectangle(width: float, depth: float) -> Shape:
    """Sizes in m, as in all of these."""
    return polygon(_mirrored([(width / 2, 0), (width / 2, depth)]))


def hollow_core(
    width: float,
    depth: float,
    cores: int,
    core_width: float,
    core_depth: float = 0.0,
    web_width: float = 0.0,
    joint: float = JOINT,
) -> Shape:
    """Cores at mid-depth, round or with round ends. By default all webs are equally wide there.

    Units touch at the soffit, and their sides lean in, so that ``joint`` is the mean gap.
    """
    core_depth, net = core_depth or core_width, width - joint
    if cores * core_width + (cores - 1) * web_width >= net or core_depth >= depth:
        raise GeometryError("the cores do not fit in the depth, or in the width less the `joint`")
    if joint >= width / 4:
        raise GeometryError("the `joint` takes a quarter of the width or more")
    pitch = core_width + (web_width or (net - cores * core_width) / (cores + 1))
    short, long = sorted((core_width, core_depth))
    half = np.column_stack([np.cos(_ARC), np.sin(_ARC)]) * short / 2 + [0, (long - short) / 2]
    core = np.vstack([half, -half])[:, :: 1 if core_depth >= core_width else -1]
    centres = (np.arange(cores) - (cores - 1) / 2) * pitch
    straight = (core_depth - core_width) / 2 if joint else 0.0  # the side is upright beside it
    upright = [(net / 2, depth / 2 + k * straight) for k in (-1, 1) if straight > 0]
    outline = _mirrored([(width / 2, 0), *upright, (width / 2 - joint, depth)])
    return polygon(outline, [core + np.array([x, depth / 2]) for x in centres])


def double_tee(
    width: float,
    depth: float,
    flange_thickness: float,
    web_width: float,
    web_top_width: float = 0.0,
    web_spacing: float = 0.0,
) -> Shape:
    """``web_width`` is each stem's at the soffit. By default they stand at the quarter points."""
    x, top, under = (
        (web_spacing or width / 2) / 2,
        web_top_width or web_width,
        depth - flange_thickness,
    )
    if under <= 0 or top < web_width or not top / 2 < x < (width - top) / 2:
        raise GeometryError("the stems must lie apart under the flange, and not widen downwards")
    stem = [
        (x - top / 2, under),
        (x - web_width / 2, 0),
        (x + web_width / 2, 0),
        (x + top / 2, under),
    ]
    return polygon(_mirrored([*stem, (width / 2, under), (width / 2, depth)]))


def inverted_tee(width: float, depth: float, web_width: float, flange_thickness: float) -> Shape:
    """The flange is its ledges."""
    if web_width >= width or flange_thickness >= depth:
        raise GeometryError("the web must be narrower than the flange, and rise above it")
    right = [(width / 2, 0), (width / 2, flange_thickness), (web_width / 2, flange_thickness)]
    return polygon(_mirrored([*right, (web_width / 2, depth)]))


def i_beam(
    width: float,
    depth: float,
    web_width: float,
    flange_thickness: float,
    bottom_width: float = 0.0,
    bottom_thickness: float = 0.0,
) -> Shape:
    """By default the bottom flange is as the top one."""
    wide, thick, under = (
        bottom_width or width,
        bottom_thickness or flange_thickness,
        depth - flange_thickness,
    )
    if web_width >= min(width, wide) or thick >= under:
        raise GeometryError("the web must be narrower than the flanges, and lie between them")
    right = [(wide / 2, 0), (wide / 2, thick), (web_width / 2, thick), (web_width / 2, under)]
    return polygon(_mirrored([*right, (width / 2, under), (width / 2, depth)]))


def any_polygon(points: Floats, holes: tuple[Floats, ...] = ()) -> Shape:
    """Moved to these axes. It must be symmetric, and flat at its top and bottom."""
    loops = polygon(points, holes).loops
    low, high = loops[0].min(axis=0), loops[0].max(axis=0)
    shape = Shape(tuple(loop - [(low[0] + high[0]) / 2, low[1]] for loop in loops))
    if np.abs(shape.clearance(shape.edges[:, :2] * [-1, 1])).max() > 1e-3:
        raise GeometryError("a profile must be symmetric about its vertical axis")
    if strips(shape)[2:].min() < 0.01:
        raise GeometryError(
            "a profile must be flat at its top and bottom, and nowhere under 10 mm wide"
        )
    return shape
