"""What would let a refused member be designed. A remedy is advised only after it has worked."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from optim.codes.bars import INCH
from optim.model import Bools, Choices, Demand, Designer

Outline = tuple[float, float]
Sizes = Sequence[tuple[str, Outline]]
"""Further outlines, nearest first, each with the words that ask for it."""

GROWTH = (1.05, 1.1, 1.2, 1.3, 1.45, 1.6, 1.8, 2.0, 2.5, 3.0)
"""The sizes that are tried, over the greatest on offer."""

_PSI = 6894.757293168361
_NONE = "no section that was tried passes, so shorten the member or lighten its load in `demand`"


@dataclass(frozen=True)
class Change:
    """One change to a study: the words that ask for it, and the designer that results."""

    words: str
    designer: Designer
    lifts_max_depth: bool = False

    @property
    def key(self) -> str:
        """The study's key that it names first, if any."""
        return self.words.partition("`")[2].partition("`")[0]

    def of(self, demand: Demand) -> Demand:
        """The members after the change."""
        free = np.full(demand.member.size, np.inf)
        return replace(demand, max_depth=free) if self.lifts_max_depth else demand


def size_text(metres: float, us: bool) -> str:
    """A size, in inches or mm."""
    return f"{metres / INCH:.6g} in" if us else f"{metres * 1e3:.6g} mm"


def allowing(us: bool, **sizes: float) -> str:
    """The words that ask for these sizes, each under its key of ``member``."""
    named = (f"a `member.{key}` of {size_text(size, us)}" for key, size in sizes.items())
    return f"allow {' with '.join(named)}"


def upright(choices: Choices, width: float, depth: float) -> str:
    """What else an outline needs, if it is too deep for its width."""
    if choices.admits(width, depth):
        return ""
    return f" and set `limits.depth_to_width: {np.ceil(100 * depth / width) / 100:g}`"


def scaled(size: float, factors: Sequence[float], us: bool) -> list[float]:
    """The size times each factor, rounded away from it to a step that moulds are made in."""
    step = INCH if us else 0.05 if size >= 0.3 else 0.01
    steps = (np.ceil(size * k / step - 1e-9) if k > 1 else size * k // step for k in factors)
    return [float(n * step) for n in dict.fromkeys(steps) if n]


def thinned(choices: Choices, demand: Demand) -> Choices:
    """With only a few of the depths: some spread over the range, and each row's greatest."""
    depths = np.unique([depth for _, depth in choices.outlines])
    limits = np.searchsorted(depths, demand.max_depth * (1 + 1e-9)) - 1
    kept = depths[[*np.linspace(0, depths.size - 1, 6).round().astype(int), *limits]]
    return choices.only(k for k, (_, depth) in enumerate(choices.outlines) if depth in kept)


def general_changes(designer: Designer, demand: Demand, us: bool, grades: bool) -> list[Change]:
    """Those open to any kind: a row's greatest depth, and with ``grades`` a stronger concrete."""
    choices, found = designer.choices, []
    if np.isfinite(demand.max_depth).any():
        found.append(Change("clear the row's `max_depth`", designer, True))
    best = max(choices.concretes, key=lambda concrete: concrete.strength)
    strength, name = (7000 * _PSI, "7000 psi") if us else (50e6, "50 MPa")
    if grades and best.strength < strength:
        stronger = replace(choices, concretes=(replace(best, strength=strength),))
        found.append(Change(f"add a `concrete` of {name}", designer.given(stronger)))
    return found


def advice(
    designer: Designer,
    demand: Demand,
    sizes: Sequence[Sizes],
    changes: Sequence[Change],
    last: Sizes = (),
) -> list[str]:
    """For each member, every kind of size and every change that works by itself.

    Of several changes to one key, the first that works is given.
    Where none does: the nearest of all the sizes and the ``last``, with a change if it needs one.
    """
    found: list[list[str]] = [[] for _ in range(len(demand))]
    for ladder in sizes:
        for own, words in zip(found, _nearest(designer, demand, ladder), strict=True):
            own += [words] * bool(words)
    for change in changes:
        carried: Bools = change.designer.design(change.of(demand)).feasible
        for own, works in zip(found, carried.tolist(), strict=True):
            smaller = any(change.key and f"`{change.key}`" in words for words in own)
            own += [change.words] * (works and not smaller)
    every = [*(size for ladder in sizes for size in ladder), *last]
    for change in (Change("", designer), *changes):
        left = np.flatnonzero([not own for own in found])
        tried = _nearest(change.designer, change.of(demand.take(left)), every)
        for member, words in zip(left.tolist(), tried, strict=True):
            found[member] += [" and ".join(filter(None, (words, change.words)))] * bool(words)
    return [", or ".join(own) or _NONE for own in found]


def _nearest(designer: Designer, demand: Demand, sizes: Sizes) -> list[str]:
    """For each member, the words of the first size that carries it; empty if none does."""
    if not (sizes and len(demand)):
        return [""] * len(demand)
    choices = replace(designer.choices, outlines=tuple(outline for _, outline in sizes))
    carried = np.isfinite(designer.given(choices).prices(demand).min(axis=1))
    words = [text + upright(choices, *outline) for text, outline in sizes]
    return [words[int(row.argmax())] if row.any() else "" for row in carried]
