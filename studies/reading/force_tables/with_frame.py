"""Setting a table's members against the model's geometry, which is a second witness to them."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from optim.model import Bools
from studies.reading.cells.grid import listed
from studies.reading.errors import InputError
from studies.reading.force_tables.frame import Frame
from studies.reading.force_tables.row_labels import is_other_kind
from studies.reading.options import ScheduleOptions
from studies.reading.schedule_table import ScheduleTable

_STEEPEST_BEAM, _FLATTEST_COLUMN = np.sin(np.radians([60, 45]))
_NOT_CONCRETE = re.compile("steel|timber|wood|alumin|masonry|wide flange|joist")
_AGREE = 0.01


def with_frame(table: ScheduleTable, frame: Frame, options: ScheduleOptions) -> ScheduleTable:
    """The table without elements of another kind or material, and with the lengths it lacks."""
    ids = list(dict.fromkeys(table.ids))
    own = frame.of(ids)
    rise = np.abs(frame.directions(own)[:, 2])
    across = rise < _FLATTEST_COLUMN if options.upright else rise > _STEEPEST_BEAM
    called = np.array([is_other_kind(kind, not options.upright) for kind in own["kind"]])
    lie = "lie nearer level than upright" if options.upright else "stand upright"
    other = np.array([bool(_NOT_CONCRETE.search(name.lower())) for name in own["material"]])
    if (other | across).all() and not across.all():
        message = "is a model of steel or timber; a concrete member would weigh and attract more"
        table.warnings.append(table.column_problem("", message))
        other = np.zeros_like(other)
    bent = ~own["straight"].to_numpy()
    for which, why, doubtful in (
        (across & ~called, f"they {lie}", False),
        (across & called, f"they {lie}, though the file calls them {options.kind}s", True),
        (other & ~across, "they are not of concrete", True),
        (bent & ~other & ~across, "they are curved or cranked", True),
    ):
        if which.any():
            message = f"eft out, since {why}: {listed(own.index[which].tolist())}"
            table.notes.append(f"L{message}.")
            table.warnings.extend([table.column_problem("", f"l{message}").unused()] * doubtful)
    if (left := across | other | bent).all():
        message = f"has no concrete {options.kind}s. {table.notes[-1]} Set `member.kind`"
        raise InputError(table.column_problem("", message))
    if table.program and not options.where:
        _doubt_missing(table, frame, own, options)
    row_of = own.index.get_indexer(pd.Index(table.ids))
    if "span" not in options.given:
        _compare_lengths(table, own["length"].to_numpy()[row_of], ~left[row_of])
    gone = {table.lines[row] for row in np.flatnonzero(left[row_of])}
    table.problems[:] = [problem for problem in table.problems if problem.line not in gone]
    kept = table.take(np.flatnonzero(~left[row_of])) if left.any() else table
    return replace(kept, frame=frame)


def _doubt_missing(
    table: ScheduleTable, frame: Frame, own: pd.DataFrame, options: ScheduleOptions
) -> None:
    """The model may list members of this kind that its results leave out."""
    every = frame.elements
    called = every["kind"].map(lambda kind: is_other_kind(kind, not options.upright))
    known = every.index.isin(own.index) | every["label"].isin(own.index)
    if missing := every.index[called.astype(bool) & ~known].tolist():
        message = f"has no forces for {listed(missing, 5)}, which are left out; export theirs too"
        table.warnings.append(table.column_problem("", message).unused())


def _compare_lengths(table: ScheduleTable, between_nodes: np.ndarray, among: Bools) -> None:
    """Where a stated length and the nodes disagree, the longer counts, with a warning."""
    if np.isnan(between_nodes).all():
        return
    stated = table.columns.get("span", np.full(between_nodes.size, np.nan))
    if (apart := among & (np.abs(stated - between_nodes) > _AGREE * between_nodes)).any():
        row, ids = int(apart.argmax()), dict.fromkeys(np.array(table.ids)[apart].tolist())
        message = (
            f"is {stated[row]:.4g} m, but its nodes lie {between_nodes[row]:.4g} m apart; the "
            f"longer is taken for {listed(list(ids), 5)}. Export both tables from the same model"
        )
        table.warnings.append(table.problem(row, "span", message))
    if (np.isnan(stated) & ~np.isnan(between_nodes)).any():
        table.notes.append("Lengths that no table states are the distances between the nodes.")
    measured = np.round(between_nodes, 6)
    table.columns["span"] = np.where(apart | np.isnan(stated), np.fmax(stated, measured), stated)
