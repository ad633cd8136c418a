"""What the designers of beams bent about one axis and about two have in common."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from optim.codes import vibration
from optim.codes.beam_rules import BeamRules
from optim.members.flexure import drawing, ends, notes, pricing, remedies
from optim.members.flexure.geometry import Body, Cage, section
from optim.members.flexure.spec import Spec
from optim.members.practice import blaming_practice
from optim.model import (
    Demand,
    Designer,
    Designs,
    Drawing,
    ExistingSection,
    Floats,
    Ints,
    Quantities,
)
from optim.model.diagrams import Diagram

_CAPTION = {"bottom_bars": "bottom", "top_bars": "top", "links": "links", "side_bars": "sides"}


class FlexuralDesigner(Designer):
    """Prices and draws the cages that a subclass places in a section."""

    spec: Spec

    @property
    def unchecked(self) -> Sequence[str]:
        """The checks that it does not make."""
        return notes.unchecked(self.spec)

    @property
    def factors(self) -> Mapping[str, float]:
        """The live load's, in the main combination."""
        return {"load": self.spec.rules.combinations[0].live}

    def relaxed(self) -> Designer:
        """Without the depth limit of beam rules, and without ACI's calculated deflection."""
        return self._with_spec(self.spec.relaxed())

    def beyond_scope(self) -> Designer | None:
        """With deep beams allowed, and marked."""
        limited = self.spec.may_be_deep is not None
        return self._with_spec(replace(self.spec, may_be_deep=None)) if limited else None

    def with_frequency(self) -> Designer:
        """With any frequency allowed, unless it has a least. Others' rules may lack the means."""
        own = getattr(type(self.spec.rules), "modulus", BeamRules.modulus)
        if self.spec.frequency or own is BeamRules.modulus:
            return self
        return self._with_spec(replace(self.spec, frequency=vibration.ANY))

    def code_alone(self) -> Designer:
        """With every cage that the code allows."""
        tying = self.spec.tying
        return self._with_spec(replace(self.spec, tying=tying.lifted())) if tying.enforced else self

    def impractical(self, designs: Designs) -> Sequence[str]:
        """The limit of practice that each cage breaks."""
        cage = self._reinforcement(self._body(designs), designs.detail)[0]
        bottom, top = (self.spec.tying.breaches(*bars.as_tied) for bars in cage.faces)
        legs = np.where(cage.legs_held, "", "a leg without a bar").tolist()
        return [one or other or leg for one, other, leg in zip(bottom, top, legs, strict=True)]

    def diagram(self, designs: Designs, demand: Demand) -> Diagram:
        """Each case under the vertical design load."""
        loading = self.spec.loading(demand, self._body(designs.take(demand.member)).weight)
        return loading.under(loading.ultimate(self.spec.rules.combinations))

    def quantities(self, designs: Designs) -> Quantities:
        """Concrete, all steel, the formed faces, any filler, and the bars and links to tie."""
        return self._billed(self._body(designs), designs.detail)[1]

    def drawing(self, designs: Designs, index: int) -> Drawing:
        """One section, with its bars in the caption."""
        one = designs.take(np.array([index]))
        fields = self.table_fields(one).items()
        text = "; ".join(f"{_CAPTION[k]} {v[0]}" for k, v in fields if k in _CAPTION and v[0])
        cage = self._reinforcement(self._body(one), one.detail)[0]
        made = drawing.draw(self.spec, cage, text[:1].upper() + text[1:])
        depth, (bottom, top) = one.depth.item(), (bars.inset.item() for bars in cage.faces)
        at = dict(zip(_CAPTION, (bottom, depth - top, 0.62 * depth, depth / 2), strict=True))
        labels = tuple((str(v[0]), at[k]) for k, v in fields if k in at and v[0])
        return replace(made, labels=labels, link_spacing=cage.spacing.item() * bool(made.links))

    def served_fields(self, designs: Designs, demand: Demand) -> Mapping[str, Sequence[object]]:
        """The cover, where duty sets it or it varies; and the bearing and the bars' ends."""
        spec, each = self.spec, designs.take(demand.member)
        cage = self._reinforcement(self._body(each), each.detail)[0]
        sagging = section(spec, cage.body, 0, cage.faces[0])
        fields = dict(ends.fields(spec, sagging, cage.body, demand))
        if spec.duty.exposure or spec.duty.fire or len(self._covers) > 1:
            fields["clear_cover_mm"] = list(1e3 * self._body(designs).cover)
        return fields

    def load_table_fields(self, designs: Designs, cases: Demand) -> Mapping[str, Sequence[object]]:
        """The bearing and the bars' ends that each entry needs."""
        served = self.served_fields(designs, cases)
        return {name: served[name] for name in ("bearing_mm", "bar_ends") if name in served}

    def obstacles(self, demand: Demand) -> Sequence[str]:
        """What the largest section fails, what stops a deeper one, and the remedies that work."""
        causes = self._causes(demand)
        advice = remedies.advice(self, self.spec, demand, self._with_spec)
        width, depth = np.max(self.choices.outlines, axis=0).tolist()
        deeper = self.given(replace(self.choices, outlines=((width, 2 * depth),)))
        blocked = np.flatnonzero(~deeper.design(demand).feasible)
        reasons = [text for _, text in causes]
        stops = deeper._causes(demand.take(blocked)) if blocked.size else ()
        for member, (label, _) in zip(blocked.tolist(), stops, strict=True):
            if label != causes[member][0] and "allow a `member.depth`" not in advice[member]:
                reasons[member] += f"; one twice as deep fails {label}"
        reasons = [f"{why}; {remedy}" for why, remedy in zip(reasons, advice, strict=True)]
        return blaming_practice(self, demand, reasons)

    def _causes(self, demand: Demand) -> Sequence[tuple[str, str]]:
        """For each member, the check that the largest section fails, and a sentence about it."""
        raise NotImplementedError

    @property
    def _covers(self) -> list[float]:
        """Of the sections on offer, ascending."""
        choices = self.choices
        concrete, outline = np.indices((len(choices.concretes), len(choices.outlines)))
        width, depth = np.array(choices.outlines, dtype=float)[outline.ravel()].T
        body = Body.of(self.spec, choices, concrete.ravel(), 0 * concrete.ravel(), width, depth)
        return sorted(set(body.cover.round(9).tolist()))

    def _with_spec(self, spec: Spec) -> Designer:
        raise NotImplementedError

    def _reinforcement(self, body: Body, detail: Mapping[str, Floats]) -> tuple[Cage, Floats]:
        """The placed cage, and all its steel in m³ per m."""
        raise NotImplementedError

    def _side_count(self, body: Body, detail: Mapping[str, Floats]) -> Floats:
        return pricing.side_count(self.spec, body)

    def _billed(self, body: Body, detail: Mapping[str, Floats]) -> tuple[Cage, Quantities]:
        spec, (cage, volume) = self.spec, self._reinforcement(body, detail)
        main = spec.shape.webs * (cage.faces[0].count + cage.faces[1].count)
        bars, links = main + self._side_count(body, detail), pricing.link_count(spec, cage)
        return cage, replace(pricing.quantities(spec, body, volume), bars=bars, links=links)

    def _body(self, d: Designs) -> Body:
        return Body.of(self.spec, self.choices, d.concrete, d.steel, d.width, d.depth)

    def _priced(
        self,
        concrete: Ints,
        steel: Ints,
        width: Floats,
        depth: Floats,
        detail: Mapping[str, Floats],
    ) -> Designs:
        body = Body.of(self.spec, self.choices, concrete, steel, width, depth)
        cage, amounts = self._billed(body, detail)
        rates = amounts.priced(self.choices, concrete, steel)
        main = cage.faces[self.spec.deflects]
        return Designs(width, depth, depth - main.inset, main.area, concrete, steel, *rates, detail)

    def _priced_as_stated(self, stated: ExistingSection, detail: Mapping[str, float]) -> Designs:
        section = stated.concrete, stated.steel, stated.width, stated.depth
        concrete, steel, width, depth = (np.array([value]) for value in section)
        arrays = {name: np.array([float(value)]) for name, value in detail.items()}
        return self._priced(concrete, steel, width, depth, arrays)
