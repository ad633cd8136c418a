"""From a study to the designer of beams with a side load or on a slope."""

from dataclasses import replace

import numpy as np

from optim.codes import code_named
from optim.codes.code import under
from optim.members.biaxial import BiaxialDesigner
from optim.model import Designer
from studies.inputs.designers import beams
from studies.inputs.designers.setup import Setup


def build(setup: Setup) -> Designer:
    """The study's beam, with its rules and detailing, bent about both axes."""
    study, demand, error = setup.study, setup.demand, setup.document.error
    key = ("member", "slope") if study.member.slope else ("demand", "side_load")
    plain = beams.unlimited(replace(setup, demand=replace(demand, side_load=0 * demand.side_load)))
    if plain.spec.shape.form != "rectangle" or not plain.spec.linked:
        message = "is for rectangular beams with links; remove it, or change `member.shape`"
        raise error(key, f"{message}. `antonov section` checks one section of any shape")
    if study.member.slope and not np.isnan(demand.sagging).all():
        raise error(key, "cannot split a row's factored actions between the axes; give its loads")
    if study.member.support != "cantilever" and np.any(
        (demand.sagging == 0) & (demand.hogging > 0)
    ):
        message = "must be `cantilever` for a row that only hogs, or its side load has no support"
        raise error(("member", "support"), message)
    if study.service.deflection == "span_depth":
        message = "span/depth rules do not cover biaxial bending; write `calculated`"
        raise error(("service", "deflection"), message)
    laws = under(setup.national, code_named(study.code).section)
    slope, hogging = study.member.slope or 0.0, bool(np.any(demand.hogging > 0))
    any_depth = BiaxialDesigner(plain.spec, laws, plain.choices, slope, hogging)
    spec = beams.within_beam_rules(setup, plain.spec, any_depth.carries, plain.choices)
    return BiaxialDesigner(spec, laws, plain.choices, slope, hogging)
