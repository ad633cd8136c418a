"""A copy of the study's IFC model, with each designed element's type and utilisation."""

import hashlib
import uuid
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from reports.outcome import Outcome
from studies.inputs.building import BuildingInputs
from studies.inputs.study_inputs import StudyInputs
from studies.reading import limits
from studies.reading.cells.grid import listed
from studies.reading.errors import InputError, Problem
from studies.reading.ifc.step_file import IFC_SUFFIXES, error_in, open_model
from studies.reading.once import reading_once
from studies.reading.text import read_bytes

COPY, _SET = "model.ifc", "Antonov"
_NO_MODEL = "needs an IFC model as the study's `demand.file`; name one there, or leave this out"


@dataclass(frozen=True)
class SourceModel:
    """The one model that a study's members are from; or else why it has none to copy."""

    path: Path = Path()
    digest: str = ""  # its SHA-256 when it was read
    refusal: str = _NO_MODEL

    @classmethod
    def of(cls, inputs: StudyInputs | BuildingInputs) -> "SourceModel":
        """Several models are refused, since the copy has one name."""
        parts = inputs.parts.values() if isinstance(inputs, BuildingInputs) else [inputs]
        models = {}
        for part in parts:
            file, axes = part.problem.schedule.file, part.elements.axes
            if file and file.suffix.lower() in IFC_SUFFIXES and axes is not None:
                models[file.resolve()] = part.hashes[file]
                rows = axes[axes["GlobalId"].isin(part.elements.rows["GlobalId"])]["GlobalId"]
                if twice := rows[rows.duplicated()].unique().tolist():
                    message = (
                        f"cannot tell apart elements that share a GlobalId ({listed(twice, 3)})"
                    )
                    return cls(refusal=f"{message}; export {file.name} again")
        if len(models) > 1:
            names = listed([path.name for path in models])
            return cls(refusal=f"copies one model, and the parts read {names}; merge the models")
        return cls(*models.popitem(), refusal="") if models else cls()

    def require(self) -> None:
        """Raise an ``InputError`` if there is no model to copy."""
        if self.refusal:
            raise InputError(Problem("--ifc", None, "", self.refusal))

    def copy(self, outcome: Outcome) -> bytes:
        """The model in STEP text. All but earlier sets of ours stays as it is, header and all."""
        self.require()
        with reading_once():
            if hashlib.sha256(read_bytes(self.path, limits.IFC_BYTES)).hexdigest() != self.digest:
                raise error_in(self.path, "has changed since the study was read; run it again")
            file = open_model(self.path, ())
        found: list[tuple[Any, str, float]] = []
        for part in outcome.parts.values() or [outcome]:
            if (own := part.views.get("elements")) is not None and "line" in own:
                own = own[own["type"].notna()]
                elements = map(file.by_id, own["line"].tolist())
                found += zip(elements, own["type"], own["utilisation"].tolist(), strict=True)
        _remove_sets(file, [element for element, _, _ in found])
        history = file.by_type("IfcProject")[0].OwnerHistory  # IFC 2x3 needs one
        for element, name, utilisation in found:
            if name:
                _add_set(file, element, element.OwnerHistory or history, name, utilisation)
        return str(file.to_string()).encode()


def _remove_sets(file: Any, elements: Iterable[Any]) -> None:
    """Take an earlier run's sets off these elements. Other elements keep theirs."""
    ids = {element.id() for element in elements}
    for relation in list(file.by_type("IfcRelDefinesByProperties")):
        group = relation.RelatingPropertyDefinition
        if getattr(group, "Name", None) != _SET or not group.is_a("IfcPropertySet"):
            continue
        others = [each for each in relation.RelatedObjects if each.id() not in ids]
        if others:
            relation.RelatedObjects = others
            continue
        file.remove(relation)
        for entity in (group, *(group.HasProperties or ())):
            if not file.get_total_inverses(entity):
                file.remove(entity)


def _add_set(file: Any, element: Any, history: Any, name: str, utilisation: float) -> None:
    from ifcopenshell.guid import compress

    def rooted(kind: str, **attributes: Any) -> Any:
        """Its GlobalId follows from the element's, so that the same study gives the same bytes."""
        own = uuid.uuid5(uuid.NAMESPACE_OID, f"{_SET} {kind} {element.GlobalId}")
        return file.create_entity(kind, compress(own.hex), history, **attributes)

    values = {"Type": ("IfcLabel", name), "Utilisation": ("IfcRatioMeasure", utilisation)}
    properties = [
        file.create_entity("IfcPropertySingleValue", key, None, file.create_entity(*value))
        for key, value in values.items()
    ]
    group = rooted("IfcPropertySet", Name=_SET, HasProperties=properties)
    rooted("IfcRelDefinesByProperties", RelatedObjects=[element], RelatingPropertyDefinition=group)
