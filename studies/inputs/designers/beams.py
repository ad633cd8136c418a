"""From a study to the designer of beams and slabs under today's codes."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from optim.catalogue.load_cases import at_length
from optim.codes import code_named
from optim.codes.bars import INCH
from optim.codes.beam_rules import BeamForm, BeamRules, DetailingDefaults
from optim.codes.code import Flexure, options, under
from optim.members.beam import BeamDesigner, Lifting, Shape, Spec, Support
from optim.members.flexure.deep import ShortMembers
from optim.members.flexure.spec import MOST_WIDTH
from optim.members.practice import BEAM_CENTRES, LAYERED_BAR, LEAST_BAR, SLAB_CENTRES, TyingRules
from optim.model import Bools, Choices, Demand, Designer
from studies.inputs.designers import duty
from studies.inputs.designers.materials import refuse_uncovered
from studies.inputs.designers.setup import DEPTH_STEP, Setup, load_combinations

_WIDEST_SLAB = 6.0  # m, of one web
_FLANGE = 0.05  # m, over a filler whose member states none


def build(setup: Setup) -> Designer:
    """The designer, which keeps within the scope of the code's rules wherever it can."""
    designer = _with_links_if_needed(setup, unlimited(setup))
    return replace(
        designer, spec=within_beam_rules(setup, designer.spec, designer.carries, designer.choices)
    )


def within_beam_rules(
    setup: Setup, spec: Spec, carries: Callable[[Demand], Bools], choices: Choices
) -> Spec:
    """The spec, with deep beams only for members that the study leaves no other section.

    An audit judges sections that are already made, so it marks deep beams and refuses none.
    """
    form = setup.study.catalogue
    if form.existing:
        return spec
    short = ShortMembers(spec, carries, max(depth for _, depth in choices.outlines))
    members, cut = setup.demand, form.lengths == "cut"
    depths = form.moulds or (form.types if isinstance(form.types, int) else None)
    if form.grades and cut:
        depths = depths or 1
    one_span = form.grades and form.grades.span and form.grades.span.count == 1
    if (form.types == 1 or one_span) and not cut:  # each member is made as long as the longest
        depths = 1 if one_span else depths
        longest = at_length(members, np.full(len(members), members.span.max()))
        members = members.joined(longest).grouped(np.tile(np.arange(len(members)), 2))
    if depths:
        short.share(members, depths)
    return replace(spec, may_be_deep=short)


def _with_links_if_needed(setup: Setup, designer: BeamDesigner) -> BeamDesigner:
    """Ribs that cannot go without links get them; or are marked, if the study rules links out."""
    spec, study = designer.spec, setup.study
    if spec.linked or spec.shape.form != "ribbed":
        return designer
    bare = replace(designer, spec=replace(spec, bare_ribs=True))
    links = spec.rules.practice(True, designer.choices.concretes[0].strength).links
    linked = replace(designer, spec=replace(spec, practice=replace(spec.practice, links=links)))
    if existing := study.catalogue.existing:
        stated = any("links" in entry.bars for entry in existing)
        return linked if stated and study.detailing.links is None else bare
    stopped = setup.demand.take(np.flatnonzero(~designer.carries(setup.demand)))
    if not bare.carries(stopped).any():
        return designer
    if study.detailing.links is not None or not linked.carries(setup.demand).all():
        return bare
    note = f"these ribs need links under {study.code}, so all types have them"
    setup.pricing.warnings.append(setup.document.problem(("member", "shape"), note).minor())
    return linked


def unlimited(setup: Setup) -> BeamDesigner:
    """The designer, with the code's usual detailing where the study is silent, at any depth."""
    study, member = setup.study, setup.study.member
    flexure = code_named(study.code).flexure
    if flexure is None:
        raise setup.document.error(("code",), f"has no rules for a {member.kind}; choose another")
    refuse_uncovered(setup, flexure)
    rules, shape = beam_rules(setup, flexure), _shape(setup)
    _judge_support(setup)
    lifting = study.lifting
    spec = Spec(
        rules=rules,
        practice=_practice(setup, rules, shape),
        shape=shape,
        support=Support.of(member.support),
        layers=study.detailing.layers,
        centroid=member.cover,
        depth_ratio=member.depth_ratio,
        steel_factor=member.steel_factor or 1.0,
        lifting=Lifting(lifting.strength, lifting.factor, lifting.adhesion, lifting.points)
        if lifting.check
        else None,
        shortest_span=float(setup.demand.span.min()),
        permanent_share=study.service.permanent_share,
        tying=_tying(setup, rules, shape),
        twisted=bool(setup.demand.torsion.any()),
        analysed=bool(setup.demand.analysed),
        frequency=study.service.frequency,
        **study.limits.model_dump(exclude={"depth_to_width"}),
    )
    choices = setup.with_outlines(setup.widths(), _depths(setup, shape))
    return BeamDesigner(duty.of_beams(setup, spec, choices), choices)


def _judge_support(setup: Setup) -> None:
    """Warn of a support that may not be what the member has."""
    support, demand, key = setup.study.member.support, setup.demand, ("member", "support")
    doubts = []
    if support == "cantilever" and np.any((demand.sagging > 0) & (demand.hogging == 0)):
        doubts = [
            "a cantilever hogs, but a row states only a sagging moment and gets bottom steel; "
            "if that moment stretches the top, give it under `hogging`"
        ]
    elif not isinstance(support, str) and support > 1 / 8:
        doubts = [
            "is taken as sagging; for top steel write `cantilever`, or give each row's actions"
        ]
    elif not isinstance(support, str) and support < 1 / 8 and abs(support - 1 / 24) > 1e-4:
        doubts = [
            f"gives hogging of {1 / 8 - support:.3f}·w·l² at both ends and shear of 0.5·w·l, where "
            "a continuous end span has about 0.11 and 0.6; for a continuous member write "
            "`end_span` or `interior_span`"
        ]
    named = "support" in setup.study.member.model_fields_set and support != "cantilever"
    if named and np.any((demand.sagging == 0) & (demand.hogging > 0)):
        doubts.append("does not hold for rows that only hog: they are checked as cantilevers")
    setup.pricing.warnings.extend(setup.document.problem(key, doubt) for doubt in doubts)


def beam_rules(setup: Setup, flexure: Flexure) -> BeamRules:
    study = setup.study
    kind, service, factors = flexure.rules, study.service, study.factors
    known = options(kind)
    # As arguments too, so that a study overrides the defaults of a subclass.
    stated = dict(setup.national_choices.sources).keys() & known
    given: dict[str, Any] = {key: getattr(setup.national, key) for key in stated}
    for key, value in service:
        if value is not None and key not in ("deflection", "permanent_share", "frequency"):
            if key not in known:
                message = f"has no meaning under {study.code}; remove it"
                raise setup.document.error(("service", key), message)
            given[key] = value
    must_calculate = flexure.span_depth == "never" or (
        flexure.span_depth != "always" and service.partitions
    )
    if must_calculate and service.deflection == "span_depth":
        message = f"{study.code} has no span/depth rule for this member; write `calculated`"
        raise setup.document.error(("service", "deflection"), message)
    if "calculated" in known:
        given["calculated"] = bool(must_calculate) or service.deflection == "calculated"
    return under(
        setup.national,
        kind,
        combinations=load_combinations(study, setup.document, setup.national),
        working=factors.working or 1.0,
        steel_working=factors.steel_working or 1.0,
        **given,
    )


def _shape(setup: Setup) -> Shape:
    member, error = setup.study.member, setup.document.error
    filler, slab = member.filler, setup.kind.slab
    forms: tuple[BeamForm, ...] = ("solid", "ribbed", "voided") if slab else ("rectangle", "tee")
    named = member.shape or forms[1 if filler or member.web_width else 0]
    form = next((form for form in forms if form == named), None)
    if form is None:
        raise error(("member", "shape"), f"a {member.kind} is one of: {', '.join(forms)}")
    takes = {"tee": (), "ribbed": ("ribs",), "voided": ("voids",)}
    for key in ("web_width", "flange_thickness", "filler", "ribs", "voids"):
        suits = form in takes and (key not in ("ribs", "voids") or key in takes[form])
        if getattr(member, key) and not suits:
            raise error(("member", key), f"has no meaning for the shape {form!r}; remove it")
    narrowest, widest = min(setup.widths()), max(setup.widths())
    limit = _WIDEST_SLAB if slab else MOST_WIDTH
    if (member.web_width or widest) > limit:
        most = setup.units.show(limit, "size")
        raise error(("member", "width"), f"is over {most}; design a narrower strip")
    if form not in takes:
        return Shape(form)
    if filler and filler.kind == "flange":
        message = "today's codes need the flange's real size: use `shape: tee` and `web_width`"
        raise error(("member", "filler", "kind"), message)
    if not filler:
        for key in ("web_width", "flange_thickness"):
            if not getattr(member, key):
                raise error(("member", key), f"is missing; the shape {form!r} needs it")
    webs = 1
    if form == "ribbed":
        webs = member.ribs or max(round(narrowest / 0.6), 1)
    elif form == "voided":
        webs = 1 + (member.voids or max(round(narrowest / 0.3), 1))
    if member.web_width and webs * member.web_width >= narrowest:
        message = f"{webs} of these fill the member's whole width; `width` is the overall one"
        raise error(("member", "web_width"), message)
    shape = Shape(form, webs, member.web_width, member.flange_thickness or _FLANGE)
    if not filler:
        return shape
    price = setup.pricing.money(filler.price, ("member", "filler", "price")) / filler.reuses
    weight = filler.unit_weight or 0.0
    return replace(shape, void_share=filler.share, filler_weight=weight, filler_price=price)


def _practice(setup: Setup, rules: BeamRules, shape: Shape) -> DetailingDefaults:
    member, detailing = setup.study.member, setup.study.detailing
    usual = rules.practice(shape.slab, max(c.strength for c in setup.choices.concretes))
    links = detailing.links
    if links is None:
        links = () if shape.slab else usual.links
    if links and shape.form in ("solid", "voided"):
        message = f"a {shape.form} slab has none; remove them, or set `member.shape: ribbed`"
        raise setup.document.error(("detailing", "links"), message)
    placed = member.cover or member.depth_ratio
    return DetailingDefaults(
        bars=tuple(dict.fromkeys(detailing.bars or usual.bars)),
        links=tuple(dict.fromkeys(links)),
        cover=member.clear_cover or (usual.least_cover if placed else usual.cover),
        least_cover=usual.least_cover,
        step=detailing.link_step or usual.step,
        aggregate=detailing.aggregate or usual.aggregate,
    )


def _tying(setup: Setup, rules: BeamRules, shape: Shape) -> TyingRules:
    """The limits of practice. A study that names its bars or links may use any of them."""
    detailing = setup.study.detailing
    least = 0.0 if detailing.bars or shape.slab else LEAST_BAR
    centres = SLAB_CENTRES if shape.form == "solid" else BEAM_CENTRES
    usual = rules.practice(shape.slab, setup.choices.concretes[0].strength).links
    leg = 0.0 if detailing.links else max((link.area for link in usual), default=0.0)
    return TyingRules(least, centres, LAYERED_BAR, detailing.practice, leg)


def _depths(setup: Setup, shape: Shape) -> tuple[float, ...]:
    """The study's; or from the thinnest usual member to well past what its spans could need."""
    study, form = setup.study, setup.study.catalogue
    step = DEPTH_STEP
    if setup.units.system == "us" and not (form.moulds or setup.cuts_types):
        step = INCH / 2
    demand = setup.demand
    free = ((demand.sagging == 0) & (demand.hogging > 0)) | (study.member.support == "cantilever")
    reach = float((demand.span * (1 + free)).max())
    if shape.slab:
        return setup.depths(0.08, float(np.clip(reach / 10, 0.4, 1.2)), step)
    return setup.depths(0.15, float(np.clip(reach / 6, 1.2, 2.5)), step)
