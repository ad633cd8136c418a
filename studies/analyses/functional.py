"""``functional.csv``: Antonov's numbers for each type, from which its depth can be redone."""

import numpy as np
import pandas as pd

from optim.codes.antonov import cost_number, depth_number
from studies.analyses.findings import Findings
from studies.inputs.problem import CatalogueProblem
from studies.progress import Progress
from studies.solving.selection import Solution
from studies.solving.type_cases import hardest_cases, type_names


def analyse(problem: CatalogueProblem, solution: Solution, progress: Progress) -> Findings:
    """Formulas (1) to (5) in each type's own width and materials, for its greatest moment."""
    designer, catalogue = solution.task.designer, solution.catalogue
    if solution.audit:
        return Findings()
    types, designs = catalogue.types, catalogue.designs
    hardest = hardest_cases(types, np.fmax(types.sagging, types.load * types.span**2 / 8))
    numbers = designer.numbers(designs, types.cases(hardest, np.arange(len(types))))
    if numbers is None:
        return Findings()
    s, xi, w = numbers
    names, order = type_names(problem, solution, catalogue)
    columns = {
        "type": names,
        "s_mm": s * 1e3,
        "xi": xi,
        "W": w,
        "rho": cost_number(xi, w),
        "rho_simplified": cost_number(xi, w, exact=False),
        "r": depth_number(xi, w),
        "r_simplified": depth_number(xi, w, exact=False),
        "free_effective_depth_mm": depth_number(xi, w) * s * 1e3,
        "effective_depth_mm": designs.effective_depth * 1e3,
    }
    return Findings({"functional": pd.DataFrame(columns).iloc[order].reset_index(drop=True)})
