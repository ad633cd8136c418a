"""From a study to Antonov's least-cost member."""

from dataclasses import replace
from itertools import product

import numpy as np

from optim.codes.antonov import Filling
from optim.members.antonov import AntonovDesigner, AntonovMember
from optim.model import Designer
from studies.inputs.designers.setup import DEPTH_STEP, Setup
from studies.schema.member import SUPPORTS


def build(setup: Setup) -> Designer:
    """The designer, with continuous depths unless the study or its catalogue needs steps."""
    study = setup.study
    depth, form = study.member.depth, study.catalogue
    least, greatest = (depth.values[0], depth.values[-1]) if depth else (0.0, np.inf)
    choices = replace(setup.with_outlines(setup.widths(), (least,)), depth_range=greatest - least)
    designer = AntonovDesigner(choices, _member(setup), setup.units)
    stepped = form.moulds or setup.cuts_types or (form.existing and form.lengths == "cut")
    if not stepped and (depth is None or depth.continuous):
        return designer
    if depth is None and study.member.steel_areas:
        message = "is needed where types with `steel_areas` share depths; give a range"
        raise setup.document.error(("member", "depth"), message)
    if depth is None:
        least, greatest = _useful_depths(designer, setup)
    return designer.given(setup.with_outlines(setup.widths(), setup.depths(least, greatest)))


def _useful_depths(designer: AntonovDesigner, setup: Setup) -> tuple[float, float]:
    """Cost is convex in depth, so no mould gains by lying outside the members' own optima."""
    free = designer.choices
    depths = [np.array([DEPTH_STEP * 10])]
    for concrete, steel, outline in product(free.concretes, free.steels, free.outlines):
        one = replace(free, concretes=(concrete,), steels=(steel,), outlines=(outline,))
        found = designer.given(one).design(setup.demand)
        depths.append(found.depth[found.feasible])
    every = np.concatenate(depths)
    return float(every.min()) - DEPTH_STEP, min(float(every.max()) + DEPTH_STEP, 10.0)


def _member(setup: Setup) -> AntonovMember:
    member, limits = setup.study.member, setup.study.limits
    slab = setup.kind.slab
    filling = Filling()
    if filler := member.filler:
        price = setup.pricing.money(filler.price, ("member", "filler", "price"))
        flange = filler.kind == "flange"
        filling = Filling(
            filler.share, filler.unit_weight, price if filler.price else None, filler.reuses, flange
        )
    support = member.support
    return AntonovMember(
        support=SUPPORTS[support] if isinstance(support, str) else support,
        depth_ratio=1.0 if member.cover else member.depth_ratio or (1.2 if slab else 1.1),
        cover=member.cover or 0.0,
        steel_factor=member.steel_factor or (1.4 if slab else 1.5),
        filling=filling,
        steel_areas=member.steel_areas.values if member.steel_areas else (),
        **setup.study.factors.model_dump(exclude_none=True),
        **limits.model_dump(exclude_none=True, exclude={"depth_to_width"}),
    )
