"""From a study to the designer of its kind of member under its code."""

from importlib import import_module

from optim.codes import code_named
from optim.model import Designer
from optim.model.adapter import adapted
from studies.inputs.designers.setup import Setup
from studies.reading.yaml_file import Document
from studies.schema.kinds import KINDS
from studies.schema.study import Study


def build_designer(setup: Setup) -> Designer:
    """The study's designer. Only its own kind's module is imported."""
    study = setup.study
    if study.code != "antonov" and study.factors.self_weight == 0:
        message = "may be 0 only under `code: antonov`; today's codes count the self-weight"
        raise setup.document.error(("factors", "self_weight"), message)
    if study.code != "antonov" and study.member.steel_areas:
        message = "is for `code: antonov`; today's codes lay out bars, from `detailing.bars`"
        raise setup.document.error(("member", "steel_areas"), message)
    module = f"{__name__}.pretensioned" if study.prestress else setup.kind.module
    return adapted(import_module(module).build(setup))


def refuse_prestress_without_rules(study: Study, document: Document) -> None:
    """Before the materials are looked up, which such a code's library would not hold."""
    if study.prestress and code_named(study.code).pretensioned is None:
        message = (
            f"has no rules built in under {study.code}, for want of a reference to test them "
            "against; set `code` to en1992 or aci318, or remove it"
        )
        raise document.error(("prestress",), message)
    if study.prestress and KINDS[study.member.kind].axial:
        raise document.error(("prestress",), "is for beams and slabs; remove it")
