"""The sizes and changes that are tried for a beam or slab that nothing carries."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from optim.members import remedies
from optim.members.flexure.spec import MOST_WIDTH, Spec
from optim.members.remedies import GROWTH, Change, Sizes, allowing, scaled, size_text
from optim.model import Choices, Demand, Designer


def advice(
    designer: Designer, spec: Spec, demand: Demand, rebuilt: Callable[[Spec], Designer]
) -> list[str]:
    """What has been seen to work for each member. ``rebuilt`` gives the designer of a spec."""
    us, choices = spec.rules.units == "US", remedies.thinned(designer.choices, demand)
    widths, depths = (sorted(set(sizes)) for sizes in zip(*choices.outlines, strict=True))
    others = scaled(depths[-1], GROWTH, us) + scaled(depths[0], (0.9, 0.75, 0.6, 0.45, 0.3), us)
    # A wider slab carries more floor, and a wider flange gives the web nothing.
    wider = scaled(widths[-1], GROWTH, us) if spec.shape.form == "rectangle" else []
    wider = [b for b in wider if b <= MOST_WIDTH]
    deep: Sizes = [(allowing(us, depth=h), (widths[-1], h)) for h in others]
    wide: Sizes = [(allowing(us, width=b), (b, h)) for b in wider for h in depths]
    both: Sizes = [
        (allowing(us, width=b, depth=h), (b, h))
        for b, h in sorted(((b, h) for b in wider[1::2] for h in others[1::2]), key=_area)
    ]
    few = designer.given(choices)
    changes = remedies.general_changes(few, demand, us, grades=True)
    changes += [
        Change(words, rebuilt(other).given(choices)) for words, other in _specs(spec, choices, us)
    ]
    return remedies.advice(few, demand, (deep, wide), changes, both)


def _area(outline: tuple[float, float]) -> float:
    return outline[0] * outline[1]


def _specs(spec: Spec, choices: Choices, us: bool) -> Iterator[tuple[str, Spec]]:
    """The spec with each key changed that may stand in the way."""
    duty, shape, practice = spec.duty, spec.shape, spec.practice
    usual = spec.rules.practice(shape.slab, choices.concretes[0].strength)
    if duty.bearing is not None:
        words = "leave `member.bearing` out to be told the least"
        yield words, replace(spec, duty=replace(duty, bearing=None))
    if duty.rules and duty.thorough and not duty.braced and not shape.slab:
        words = "set `member.braced` if a floor holds it"
        yield words, replace(spec, duty=replace(duty, braced=True))
    if spec.placed or not spec.own_cover:
        keys = {"cover": spec.centroid, "depth_ratio": spec.depth_ratio}
        stated = [k for k, value in keys.items() if value] + ["clear_cover"] * (not spec.own_cover)
        words = "leave out " + " with ".join(f"`member.{key}`" for key in stated)
        yield words, replace(spec, centroid=None, depth_ratio=None, own_cover=True)
    if not set(usual.bars) <= set(practice.bars):
        bars = tuple(dict.fromkeys((*practice.bars, *usual.bars)))
        words = f"add {', '.join(b.name for b in bars[len(practice.bars) :])} to `detailing.bars`"
        yield words, replace(spec, practice=replace(practice, bars=bars))
    if not spec.flat_soffit and not set(usual.links) <= set(practice.links):
        words = f"name {', '.join(link.name for link in usual.links)} in `detailing.links`"
        yield words, replace(spec, practice=replace(practice, links=usual.links))
    for key in ("span_to_depth", "min_steel_ratio", "compression_zone"):
        if getattr(spec, key):
            yield f"leave out `limits.{key}`", replace(spec, **{key: None})  # type: ignore[arg-type]
    if getattr(spec.rules, "calculated", True) is False:
        rules = replace(spec.rules, calculated=True)  # type: ignore[type-var]
        yield "set `service.deflection: calculated`", replace(spec, rules=rules)
    if spec.lifting and spec.lifting.strength < 1:
        words = "lift it at its full strength (`lifting.strength: 1`)"
        yield words, replace(spec, lifting=replace(spec.lifting, strength=1.0))
    for web in scaled(shape.web, (1.25, 1.6, 2.2), us) if shape.web else ():
        if shape.webs * web < min(width for width, _ in choices.outlines):
            words = f"set `member.web_width` to {size_text(web, us)}"
            yield words, replace(spec, shape=replace(shape, web=web))
    if shape.flanged and shape.slab and duty.fire and shape.flange < duty.fire.slab_thickness:
        flange = scaled(duty.fire.slab_thickness, (1 + 1e-12,), us)[0]
        words = f"set `member.flange_thickness` to {size_text(flange, us)}"
        yield words, replace(spec, shape=replace(shape, flange=flange))
