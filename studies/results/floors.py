"""What a floor's members may need beyond the checks that the study asked for."""

from typing import Any

import numpy as np
import pandas as pd

from optim.codes.vibration import USUAL
from optim.members.pretensioned.designer import PretensionedDesigner
from optim.members.pretensioned.floors import WEB_SHEAR
from studies.results.sheets import ListedTypes

_LEAST_LEFT = 0.4
"""Of web shear resistance, in Pajari's tests of hollow-core floors on beams."""


def low_frequency(members: pd.DataFrame) -> dict[str, Any]:
    """The members under the usual least frequency, and the lowest."""
    if "frequency_Hz" not in members or (low := members[members["frequency_Hz"] < USUAL]).empty:
        return {}
    found = {"members": low["id"].unique().tolist(), "least_Hz": float(low["frequency_Hz"].min())}
    if "sagging_kNm" in low and (low["sagging_kNm"] > 0).any():  # moments do not give the masses
        found["estimated"] = True
    return {"low_frequency": found | {"usual_Hz": USUAL}}


def high_web_shear(types: ListedTypes) -> dict[str, Any]:
    """The hollow-core types that supports which bend could fail, with the share that each uses."""
    d = types.designer
    if not isinstance(d, PretensionedDesigner) or d.table.spec.flexible_support is not None:
        return {}
    hollow = [p.name for p in d.table.profiles if d.table.spec.is_hollow(p)]
    if not hollow or types.designs.profile is None:
        return {}
    webs = [c.utilisation for c in d.checks(types.designs, types.cases) if c.concerns(*WEB_SHEAR)]
    used = types.cases.worst(np.nan_to_num(webs).max(axis=0))
    high = np.flatnonzero((used > _LEAST_LEFT) & np.isin(types.designs.profile, hollow))
    found = {types.names[k]: round(float(used[k]), 3) for k in high}
    return {"high_web_shear": found} if found else {}
