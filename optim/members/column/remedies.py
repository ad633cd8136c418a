"""The sizes and changes that are tried for a column or pile that nothing carries."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from optim.codes import plastic
from optim.codes.column_rules import ColumnRules
from optim.members import remedies
from optim.members.column.cages import Form
from optim.members.remedies import GROWTH, Change, Sizes, allowing, scaled, size_text
from optim.model import Choices, Demand, Designer

Make = Callable[[ColumnRules, Form, Choices], Designer]


def advice(
    make: Make, rules: ColumnRules, form: Form, choices: Choices, demand: Demand
) -> list[str]:
    """What has been seen to work for each member."""
    us = rules.section.bars[0].name.startswith("#")
    widths, depths = (sorted(set(sizes)) for sizes in zip(*choices.outlines, strict=True))
    others = scaled(depths[-1], GROWTH, us) + scaled(depths[0], (0.9, 0.75, 0.6), us)
    sizes: list[Sizes]
    both: Sizes = []
    if all(width == depth for width, depth in choices.outlines):
        square = "a square of {} in `member.width` and any `member.depth`"
        name = "a `member.diameter` of {}" if form.round else square
        others = [h for h in others if h > 2 * form.wall]
        sizes = [[(f"allow {name.format(size_text(h, us))}", (h, h)) for h in others]]
    else:
        wider = scaled(widths[-1], GROWTH, us)
        kept = sorted({h for _, h in remedies.thinned(choices, demand).outlines})
        sizes = [
            [(allowing(us, depth=h), (widths[-1], h)) for h in others],
            [(allowing(us, width=b), (b, h)) for b in wider for h in kept],
        ]
        both = [
            (allowing(us, width=b, depth=h), (b, h)) for b, h in zip(wider, others, strict=False)
        ]
    designer = make(rules, form, choices)
    graded = not isinstance(rules, plastic.Column)  # whose strengths are design values
    changes = remedies.general_changes(designer, demand, us, graded)
    changes += [Change(words, make(*other, choices)) for words, other in _forms(rules, form, us)]
    return remedies.advice(designer, demand, sizes, changes, both)


def _forms(rules: Any, form: Form, us: bool) -> Iterator[tuple[str, tuple[ColumnRules, Form]]]:
    """The rules and form with each key changed that may stand in the way."""
    usual = type(rules)()
    thickest = max(bar.diameter for bar in rules.section.bars)
    if more := tuple(bar for bar in usual.section.bars if bar.diameter > thickest):
        section = replace(rules.section, bars=(*rules.section.bars, *more))
        words = f"add {', '.join(bar.name for bar in more)} to `detailing.bars`"
        yield words, (replace(rules, section=section), form)
    if not set(usual.tie_bars) <= set(rules.tie_bars):
        yield "leave out `detailing.links`", (replace(rules, tie_bars=usual.tie_bars), form)
    if form.min_steel_ratio:
        yield "leave out `limits.min_steel_ratio`", (rules, replace(form, min_steel_ratio=0.0))
    if form.centre:
        centre = scaled(form.centre, (2.0,), us)[0]
        yield (
            f"set `member.cover` to {size_text(centre, us)}",
            (rules, replace(form, centre=centre)),
        )
    if form.wall:
        wall = scaled(form.wall, (1.5,), us)[0]
        words = f"set `member.wall_thickness` to {size_text(wall, us)}"
        yield words, (rules, replace(form, wall=wall))
    if form.lifting:
        words = "check a rig with more points yourself (`lifting.check: false`)"
        yield words, (rules, replace(form, lifting=None))
