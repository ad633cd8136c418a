"""Which of a model's elements a study takes, and the axes of their bodies."""

import numpy as np
import pandas as pd

from optim.model import Floats
from studies.reading.elements import ENDS, Elements, element_rows
from studies.reading.ifc.bodies import Box
from studies.reading.ifc.pieces import Model, length_and_width
from studies.reading.ifc.properties import parts_of
from studies.reading.ifc.selection import Selection
from studies.reading.options import ScheduleOptions


def elements_of(
    model: Model, found: Selection, labels: list[str], options: ScheduleOptions
) -> Elements:
    """``labels`` has each piece's id. The parts of a piece are taken with it, under that id."""
    rows, ends = [], []
    for piece, label in zip(found.pieces, labels, strict=True):
        own = piece.element
        if not piece.left_out:
            parts = piece.parts or ([] if own.Representation else parts_of(own))
            rows += [(label, each.id(), str(piece.row["GlobalId"])) for each in (own, *parts)]
        placed = piece.box if own.id() not in model.bodies.unplaced else None
        ends.append(_axis(placed, options) if placed else np.full(6, np.nan))
    ids, lines, guids = ([row[k] for row in rows] for k in range(3))
    axes = pd.DataFrame(np.reshape(ends, (-1, 6)), columns=ENDS).assign(
        id=labels,
        GlobalId=[str(piece.row["GlobalId"]) for piece in found.pieces],
        line=[piece.element.id() for piece in found.pieces],
    )
    return Elements(element_rows(ids, "", lines, True).assign(GlobalId=guids), axes, found.warned)


def _axis(box: Box, options: ScheduleOptions) -> Floats:
    """Its two ends, along the side that the piece is taken to span."""
    length = length_and_width(box, options.kind, options.widest)[0]
    along = box.points @ box.axes.T
    centre = (along.min(axis=0) + along.max(axis=0)) / 2 @ box.axes
    half = box.axes[np.abs(box.sides - length).argmin()] * length / 2
    return np.concatenate([centre - half, centre + half])
