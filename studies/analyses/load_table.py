"""``load_table.csv``: the greatest live load that each type carries, by span."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from optim.catalogue.load_table import carried, greatest_loads
from optim.model import Demand, Designs, Floats
from studies.analyses.findings import Findings
from studies.inputs.problem import CatalogueProblem
from studies.progress import Progress
from studies.solving.selection import Solution
from studies.solving.type_cases import type_names

MOST_TYPES = 300
"""Of more types than this, each is tabulated at its own length alone."""


def analyse(problem: CatalogueProblem, solution: Solution, progress: Progress) -> Findings:
    """For the catalogue's types; in an audit, for the unused ones too."""
    if problem.load_table is None:
        return Findings()
    progress("Load tables", 0, 1)
    if existing := problem.form.existing:
        table = load_table(problem, existing.names, existing.designs, existing.types.span)
    else:
        catalogue = solution.catalogue
        names, order = type_names(problem, solution, catalogue)
        listed = [names[index] for index in order]
        designs, lengths = catalogue.designs.take(order), catalogue.length[order]
        table = load_table(problem, listed, designs, lengths, catalogue.types.load)
    return Findings({"load_table": table})


def load_table(
    problem: CatalogueProblem,
    names: Sequence[str],
    designs: Designs,
    lengths: Floats,
    grades: Floats | Sequence[float] = (),
) -> pd.DataFrame:
    """A row for each type, dead load and span. Loads are cut to four figures, never raised."""
    asked = problem.load_table
    assert asked is not None
    own_length = len(names) > MOST_TYPES
    shape = len(names), asked.dead.size, 1 if own_length else asked.spans.size
    which, dead, span = np.indices(shape).reshape(3, -1)
    spans = lengths[which] if own_length else asked.spans[span]
    cases = Demand.of(spans, dead=asked.dead[dead], side_load=asked.side_load)
    sections = designs.take(which)
    load, checks = greatest_loads(problem.designer, sections, cases)
    figure = 10 ** (np.floor(np.log10(load)) - 3)
    load = np.floor(load / figure) * figure
    # A type that just carries a member's load, or a grade of load, shows that, not a hair less.
    asked_for = np.append(np.union1d(problem.schedule.members.load, grades), np.inf)
    next_up = asked_for[np.searchsorted(asked_for[:-1], load)]
    if (near := np.flatnonzero((next_up > load) & (next_up < load + 1.1 * figure))).size:
        passes = carried(problem.designer, sections.take(near), cases.take(near), next_up[near])
        load[near[passes]] = next_up[near[passes]]
    columns = {
        "type": np.array(names, dtype=object)[which],
        "span_m": np.round(spans, 9),
        "dead_kN_m": np.round(cases.dead / 1e3, 9),
        "load_kN_m": np.round(load / 1e3, 9),
        "governing_check": checks,
        **({"side_load_kN_m": cases.side_load / 1e3} if asked.side_load else {}),
    }
    further = problem.designer.load_table_fields(sections, replace(cases, load=np.nan_to_num(load)))
    columns |= {
        name: pd.Series(np.array(values)).mask(np.isnan(load)) for name, values in further.items()
    }
    return pd.DataFrame(columns)
