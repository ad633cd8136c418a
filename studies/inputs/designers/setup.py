"""What a designer is built from."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from costdata.units import Units
from optim.codes import code_named
from optim.codes.code import under
from optim.codes.national import NationalValues
from optim.model import Choices, Demand
from optim.model.loading import Combination
from studies.inputs.national import NationalChoices, national_choices
from studies.inputs.pricing import Pricing
from studies.reading import limits
from studies.reading.yaml_file import Document
from studies.schema.kinds import KINDS, Kind
from studies.schema.study import Study
from studies.schema.values import stepped

DEPTH_STEP = 0.01
"""m. Where depths must be discrete and the study gives no step."""


def load_combinations(
    study: Study, document: Document, national: NationalValues
) -> tuple[Combination, ...]:
    """The code's ultimate combinations, with the study's own factors in the first."""
    flexure, factors = code_named(study.code).flexure, study.factors
    assert flexure
    main, *others = under(national, flexure.rules).combinations
    if factors.self_weight and any(each.live for each in others):
        message = "is one factor, and 6.10ab has two; give `national.gamma_g` and `xi` instead"
        raise document.error(("factors", "self_weight"), message)
    permanent, live = factors.self_weight or main.dead, factors.load or main.live
    others = [replace(each, live=each.live * live / main.live) for each in others]
    main = Combination(permanent, permanent, live)
    return (main,) if factors.self_weight else (main, *others)


@dataclass(frozen=True)
class Setup:
    """A validated study with its materials and members. ``choices`` has no outlines yet."""

    study: Study
    document: Document
    choices: Choices
    demand: Demand
    units: Units
    pricing: Pricing

    @property
    def kind(self) -> Kind:
        """The study's kind of member."""
        return KINDS[self.study.member.kind]

    @cached_property
    def national_choices(self) -> NationalChoices:
        """The annex and the values that the study names."""
        return national_choices(self.study.national, self.study.code, self.document)

    @property
    def national(self) -> NationalValues:
        """The code's national values, as the study changes them."""
        return self.national_choices.values

    @property
    def cuts_types(self) -> bool:
        """Whether freely placed types are cut to several lengths."""
        form, spans = self.study.catalogue, self.demand.span
        return bool(form.types) and form.lengths == "cut" and bool(spans.min() < spans.max())

    def widths(self) -> tuple[float, ...]:
        """The widths to choose from, which the study must give."""
        existing = self.study.catalogue.existing or ()
        stated = sorted({entry.width for entry in existing if entry.width})
        if self.study.member.width is None and self.study.tables_only and stated:
            return tuple(stated)
        if self.study.member.width is None:
            raise self.document.error(("member", "width"), "is missing; add it, as in `200 mm`")
        return self.study.member.width.values

    def depths(self, least: float, greatest: float, step: float = DEPTH_STEP) -> tuple[float, ...]:
        """The study's depths; its range in steps; or multiples of the step between these ends."""
        given = self.study.member.depth
        if given and not given.continuous:
            return given.values
        if given:
            least, greatest = given.values
        else:
            least = max(np.floor(least / step + 1e-9), 1) * step
            greatest = np.ceil(greatest / step - 1e-9) * step
        return stepped(least, greatest, step)

    def with_outlines(self, widths: tuple[float, ...], depths: tuple[float, ...]) -> Choices:
        """The choices, with every width by every depth."""
        if len(widths) * len(depths) > limits.OUTLINES:
            message = (
                f"{len(widths)} widths by {len(depths)} depths is over the limit of "
                f"{limits.OUTLINES:,} outlines; widen a step, here or in `member.width`"
            )
            raise self.document.error(("member", "depth"), message)
        return self.offering(tuple((b, h) for b in widths for h in depths))

    def offering(
        self, outlines: tuple[tuple[float, float], ...], profiles: tuple[str, ...] = ()
    ) -> Choices:
        """The choices, with those of these outlines that keep to ``limits.depth_to_width``."""
        most = self.study.limits.depth_to_width or np.inf
        choices = replace(self.choices, outlines=outlines, profiles=profiles, depth_to_width=most)
        if kept := [k for k, outline in enumerate(outlines) if choices.admits(*outline)]:
            return choices.only(kept)
        least = min(h / b for b, h in outlines)
        message = f"rules out every section, of which the squattest has {least:.3g}; raise it"
        raise self.document.error(("limits", "depth_to_width"), message)
