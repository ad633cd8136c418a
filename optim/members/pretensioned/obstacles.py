"""Why nothing carries a member, and a change that has been tried and makes a section pass."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from costdata.units import Units
from optim.codes.bars import INCH
from optim.codes.strands import Strand
from optim.members.pretensioned import library, search, stated
from optim.members.pretensioned.describing import size
from optim.members.pretensioned.loaded import AS_LOAD
from optim.members.pretensioned.patterns import TooManyPatternsError
from optim.members.pretensioned.profiles import Profile
from optim.members.pretensioned.spec import RELEASE_SHARE, Spec
from optim.members.pretensioned.table import PatternTable
from optim.members.remedies import upright
from optim.model import PASSES, Check, Demand, Designs, Floats, governing
from optim.model.checks import times_its_limit

if TYPE_CHECKING:
    from optim.members.pretensioned.designer import PretensionedDesigner

    Change = tuple[str, PretensionedDesigner]  # the advice, and the designer that follows it

_NO_RESISTANCE = 1e4  # a utilisation, as of a web that bending has cracked: it ranks nothing
_AT_ONCE = 4000  # sections
_PSI = 4.4482216152605 / INCH**2
_SHORTER = np.arange(19, 1, -1) / 20  # of the span


def reasons(d: PretensionedDesigner, demand: Demand) -> list[str]:
    """For each member: the check that stops it, and what would help."""
    s, demand = d.every_section(), search.decisive(demand)
    stopped = ["no strand fits any profile at the cover needed"] * len(demand)
    if s.pattern.size:
        s = s.take(np.arange(0, s.pattern.size, s.pattern.size // _AT_ONCE + 1))
        designs = d.priced(s, stated.heaviest(s))
        stopped = [_stopping(d, designs, demand.take(np.array([k]))) for k in range(len(demand))]
    advice = (text[0].upper() + text[1:] for text in _advice(d, demand))
    return [f"{why}. {text}" for why, text in zip(stopped, advice, strict=True)]


def _stopping(d: PretensionedDesigner, designs: Designs, member: Demand) -> str:
    """Why one member has no design: the check that fails in the section nearest to passing.

    If other sections pass that check, it also says what fails in the nearest of those.
    """
    cases = member.take(np.zeros(len(designs), dtype=int))
    made = list(d.checks(designs, cases))
    if cases.worst(governing(made)[0]).min() > _NO_RESISTANCE:
        made = [check for check in made if not np.any(check.utilisation > _NO_RESISTANCE)]
    used, which = governing(made)

    def nearest(among: Floats) -> tuple[Check, float, str]:
        best = int(among.argmin())
        case = int(np.where(cases.member == best, used, 0).argmax())
        (rows,) = d.table_fields(designs.take(np.array([best])))["strand_rows"]
        return made[which[case]], used[case], f"{d.section_name(designs, best, Units())} ({rows})"

    worst = cases.worst(used)
    check, ratio, name = nearest(worst)
    if ratio <= PASSES:
        return f"{name} needs more top bars than its top has room for"
    text = f"{check.label} is {times_its_limit(ratio)} in {name}, the nearest"
    if check.concerns("size.webs", "cover") and d.table.columns["joint"].any():
        text += ", whose sides lean in for its `joint`"
    alike = [c for c in made if _rule(c) == _rule(check)]
    cured = cases.worst(governing(alike)[0]) <= PASSES
    if cured.any():
        check, ratio, name = nearest(np.where(cured, worst, np.inf))
        text += f". {name} passes that, but its {check.label} is {times_its_limit(ratio)}"
    return text


def _rule(check: Check) -> str:
    """Its id, whatever the action of a topping, and with or without top bars."""
    return check.id.removesuffix(f".{AS_LOAD}").removesuffix("_with_bars")


def _advice(d: PretensionedDesigner, demand: Demand) -> list[str]:
    """For each member, the first of ``_changes`` under which it gets a design."""
    found = [""] * len(demand)

    def offer(advice: str, changed: PretensionedDesigner, members: Demand) -> None:
        left = np.flatnonzero([not text for text in found])
        for member in left[changed.design(members.take(left)).feasible]:
            found[member] = advice

    if np.isfinite(demand.max_depth).any():
        offer("raise `max_depth`", d, replace(demand, max_depth=np.full(demand.span.size, np.inf)))
    for advice, changed in _changes(d):
        if all(found):
            break
        offer(advice, changed, demand)
    return [text or _shorter(d, demand.take(np.array([k]))) for k, text in enumerate(found)]


def _shorter(d: PretensionedDesigner, member: Demand) -> str:
    """The last resort: about the longest span that is carried, in whole feet or tenths of a m."""
    text = "no one change of the study that was tried is enough"
    if member.width.any():
        return f"{text}; saw it wider in `demand.file`, or cast this strip in place"
    if member.placed.any():
        return f"{text}; in `demand`, shorten it, or spread its point and line loads"
    step, unit, name = (0.3048, 0.3048, "ft") if d.table.spec.us else (0.1, 1.0, "m")
    spans = np.maximum(np.floor(_SHORTER * member.span.max() / step), 1) * step
    trials = member.take(np.zeros(spans.size, dtype=int))
    carried = spans[d.design(replace(trials, span=spans[trials.member])).feasible]
    if not carried.size:
        return f"{text}, nor is a shorter span"
    return f"{text}; in `demand`, shorten the span to {carried[0] / unit:g} {name}"


def _changes(d: PretensionedDesigner) -> Iterator[Change]:
    """Single changes to the study, the easiest for a factory first, each with its designer."""
    spec, concretes = d.table.spec, d.choices.concretes
    step, unit, name = (1000 * _PSI, _PSI, "psi") if spec.us else (5e6, 1e6, "MPa")

    def above(least: float, most: float) -> list[float]:
        return list(step * np.arange(np.floor(least / step + 1e-6) + 1, most / step + 1e-6))

    def under(own: Spec) -> PretensionedDesigner:
        return type(d)(d.table.under(own), d.choices)

    if spec.stability and not spec.braced:
        yield "set `member.braced: true`, if a floor holds it", under(replace(spec, braced=True))
    if spec.topping and not spec.topping.rough:
        rough = replace(spec.topping, rough=True)
        yield "set `topping.surface: rough`", under(replace(spec, topping=rough))
    if not spec.debonding and any(map(spec.is_linked, _offered(d))):
        strands = [
            own for own in d.table.strands if own.name in {s.name for s in d.choices.strands}
        ]
        sleeved = replace(spec, debonding=True)
        yield from _with(d, "set `prestress.debonding: true`", _offered(d), strands, sleeved)
    weakest = min(concrete.strength for concrete in concretes)
    for strength in above(spec.release or RELEASE_SHARE * weakest, 0.9 * weakest):
        advice = f"set `prestress.release_strength: {strength / unit:.0f} {name}`"
        yield advice, under(replace(spec, release=strength))
    for jacking in (0.75, 0.7, 0.65, 0.6):
        if jacking != spec.jacking:
            yield f"set `prestress.jacking: {jacking}`", under(replace(spec, jacking=jacking))
    for points in (0.05, 0.1, 0.2):
        if spec.lifting and spec.lifting.points != points:
            lifting = replace(spec.lifting, points=points)
            yield f"set `lifting.points: {points}`", under(replace(spec, lifting=lifting))
    usual, more = max(map(spec.bearing_of, d.table.profiles)), 2 * INCH if spec.us else 0.05
    for bearing in (round(usual / more + k) * more for k in (1, 2, 4)):
        yield f"set `member.bearing: {size(spec, bearing)}`", under(replace(spec, bearing=bearing))
    strongest = max(concretes, key=lambda concrete: concrete.strength)
    for strength in above(strongest.strength, 10_000 * _PSI if spec.us else 60e6):
        choices = replace(d.choices, concretes=(replace(strongest, strength=strength),))
        yield f"add a `concrete` of {strength / unit:.0f} {name}", replace(d, choices=choices)
    yield from _other_profiles(d)
    yield from _other_strands(d)


def _other_profiles(d: PretensionedDesigner) -> Iterator[Change]:
    """Those of the library that could stand in: the next deeper, the deepest, and a shallower."""
    spec, own = d.table.spec, _offered(d)

    def alike(other: Profile, one: Profile) -> bool:
        if not spec.slab:
            return not (other.cored or other.tapered)
        return abs(other.width - one.width) < 1e-6 and spec.is_linked(other) == spec.is_linked(one)

    others = sorted(
        (p for p in map(library.named, library.NAMES) if p.name not in d.choices.profiles),
        key=lambda p: (p.depth, p.width),
    )
    others = [p for p in others if any(alike(p, one) for one in own)]
    deeper = [p for p in others if p.depth > max(one.depth for one in own)]
    shallower = [p for p in others if p not in deeper]
    for profile in dict.fromkeys(deeper[:3] + deeper[-1:] + shallower[::-1][:2]):
        more = upright(d.choices, profile.width, profile.depth)
        advice = f"add `{profile.name}` to `member.profiles`{more}"
        yield from _with(d, advice, [profile], d.table.strands)


def _other_strands(d: PretensionedDesigner) -> Iterator[Change]:
    """Those of the library that are next in size to the study's, and the largest."""
    sizes = [strand.diameter for strand in d.table.strands if not strand.wire]
    known = sorted(d.table.spec.known_strands, key=lambda strand: strand.diameter)
    larger = [strand for strand in known if strand.diameter > 1.02 * max(sizes)]
    smaller = [strand for strand in known[::-1] if strand.diameter < 0.98 * min(sizes)]
    for strand in dict.fromkeys(larger[:2] + smaller[:3] + larger[-1:]):
        advice = f"add `{strand.name}` to `prestress.strand`"
        yield from _with(d, advice, _offered(d), [strand])


def _offered(d: PretensionedDesigner) -> list[Profile]:
    return [profile for profile in d.table.profiles if profile.name in d.choices.profiles]


def _with(
    d: PretensionedDesigner,
    advice: str,
    profiles: Sequence[Profile],
    strands: Sequence[Strand],
    spec: Spec | None = None,
) -> Iterator[Change]:
    """The designer of these alone, if they give any patterns and not too many."""
    try:
        table = PatternTable(spec or d.table.spec, profiles, strands)
    except TooManyPatternsError:
        return
    if len(table):
        outlines = tuple((profile.width, profile.depth) for profile in profiles)
        names = tuple(profile.name for profile in profiles)
        choices = replace(d.choices, outlines=outlines, profiles=names, strands=tuple(strands))
        yield advice, type(d)(table, choices)
