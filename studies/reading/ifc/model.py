"""The beams, slabs, columns or piles of an IFC model, as the rows of a schedule."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from studies.reading.ifc.step_file import IFC_SUFFIXES, open_model
from studies.reading.once import once, reading_once
from studies.reading.options import ScheduleOptions
from studies.reading.schedules.layout import Layout

if TYPE_CHECKING:
    from studies.reading.ifc.pieces import Model

__all__ = ["CLASSES", "IFC_SUFFIXES", "ifc_layout", "opened"]

CLASSES = {"beam": "IfcBeam", "slab": "IfcSlab", "column": "IfcColumn", "pile": "IfcPile"}


@contextmanager
def opened(path: Path, classes: Sequence[str]) -> Iterator[Model]:
    """The model, which is not parsed or built again by whatever reads it meanwhile."""

    def parsed() -> Model:
        file = open_model(path, classes)
        from studies.reading.ifc.pieces import Model  # it needs IfcOpenShell

        return Model(path, file)

    with reading_once():
        yield once(path, "model", parsed)


def ifc_layout(path: Path, options: ScheduleOptions) -> Layout:
    """A row for each piece: its attributes, the properties that matter, and its length."""
    with opened(path, options.classes or [CLASSES.get(options.kind, "IfcBeam")]) as model:
        from studies.reading.ifc.rows import layout_of

        return layout_of(model, options)
