"""The study's ``factory``, and the pieces that its beds must hold."""

import numpy as np

from costdata.units import Units
from optim.catalogue.factory import Bed, Factory
from studies.inputs.pricing import Pricing
from studies.inputs.schedule import Schedule
from studies.reading.errors import MAX_SHOWN, InputError, Problem
from studies.reading.yaml_file import Document
from studies.schema.study import Study

MOST_PIECES = 200_000
"""On beds. Each is a row of ``casts.csv``."""


def read_factory(study: Study, pricing: Pricing) -> Factory:
    """In the study's currency."""
    entry, beds, moulds = study.factory, study.factory.beds, study.factory.moulds
    sums = {
        key: pricing.money(getattr(entry, key), ("factory", key))
        for key in ("per_type", "per_mould", "labour", "erection")
    }
    for key in ("per_cast", "changeover") if beds else ():
        sums[key] = pricing.money(getattr(beds, key), ("factory", "beds", key))
    if moulds:
        sums["mould_price"] = pricing.money(moulds.price, ("factory", "moulds", "price"))
        sums["mould_life"] = moulds.pieces
    bed = (
        Bed(beds.length, beds.end_waste, beds.kerf, beds.tails, beds.keep_profile) if beds else None
    )
    return Factory(learning=entry.learning, bed=bed, **sums)


def require_room(document: Document, schedule: Schedule, bed: Bed, units: Units) -> None:
    """Refuse pieces that no bed holds, and more of them than can be planned."""
    if (count := int(schedule.quantity.sum())) > MOST_PIECES:
        message = (
            f"can plan {MOST_PIECES:,} pieces, and the demand has {count:,}; study a part of it"
        )
        raise document.error(("factory", "beds"), message)
    room, problems = units.show(bed.room - bed.kerf, "span"), []
    for row in np.flatnonzero(schedule.lengths + bed.kerf > bed.room + 1e-9)[: MAX_SHOWN + 1]:
        message = (
            f"is {units.show(schedule.lengths[row], 'span')} long, and the bed holds {room} "
            "without its end waste and a kerf; check the piece, or lengthen `factory.beds.length`"
        )
        if schedule.file is None:
            raise document.error(("factory", "beds", "length"), f"a piece {message}")
        place = f"member {schedule.ids[row]}"
        problems.append(Problem(schedule.file, schedule.lines[row] or None, place, message))
    if problems:
        raise InputError(*problems)
