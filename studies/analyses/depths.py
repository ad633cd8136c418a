"""Cost against depth, for the member on which most is spent."""

import numpy as np
import pandas as pd

from optim.catalogue.outlines import with_outlines
from studies.analyses.findings import Findings
from studies.inputs.problem import CatalogueProblem
from studies.progress import Progress
from studies.solving.messages import describe, ids_of
from studies.solving.selection import Solution


def analyse(problem: CatalogueProblem, solution: Solution, progress: Progress) -> Findings:
    """Price the member on which most is spent near its best depth, in its best width."""
    task, ideal, choices = solution.task, solution.ideal, problem.designer.choices
    index = int(np.argmax(task.metres * ideal.price))
    member, best = task.members.take(np.array([index])), ideal.depth[index]
    designer = problem.designer
    if choices.depth_range:
        low, high = choices.outlines[0][1] + np.array([0, choices.depth_range])
        depths = np.union1d(np.linspace(max(0.5 * best, low), min(1.8 * best, high), 130), [best])
        designer = with_outlines(designer, np.array([(ideal.width[index], h) for h in depths]))
    widths, depths = np.array(designer.choices.outlines).T
    near = (depths >= 0.5 * best) & (depths <= 1.8 * best)
    if np.unique(depths).size < depths.size:
        near &= np.isclose(widths, ideal.width[index])
    designer, depths = designer.given(designer.choices.only(np.flatnonzero(near))), depths[near]
    prices = designer.prices(member)[0] * task.length[index]
    distinct = int(solution.audit.served[index]) if solution.audit else index
    table = pd.DataFrame(
        {
            "concrete": np.repeat([c.name for c in choices.concretes], depths.size),
            "depth_mm": np.tile(depths * 1e3, len(prices)),
            "price": prices.ravel(),
            "member": f"{ids_of(problem, distinct)}: {describe(problem, member, 0)}",
        }
    )
    return Findings(views={"depths": table[np.isfinite(table["price"])]})
