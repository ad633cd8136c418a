"""The greatest live load that a section carries at a span, by the checks that designed it.

Every check is made at several trial loads. The bracket then narrows to the greatest trial that
passes and the one above it, on a logarithmic scale, until its ends agree to four figures. The lower
end is returned, so each entry has itself passed every check.
"""

from dataclasses import replace

import numpy as np

from optim.model import PASSES, Bools, Demand, Designer, Designs, Floats, governing

_LEAST, _MOST = 1.0, 2e7  # N/m
_CLOSE = 5e-5
_AT_ONCE = 40_000  # cases


def greatest_loads(designer: Designer, designs: Designs, cases: Demand) -> tuple[Floats, list[str]]:
    """For ``designs[i]`` in case i: the load in N/m, NaN if none; and the check that limits it.

    A section beyond the scope of its rules, such as a deep beam, carries none.
    """
    designer = designer.beyond_scope() or designer
    loads, names = [], []
    for part in np.array_split(np.arange(len(designs)), len(designs) // _AT_ONCE + 1):
        own, at = designs.take(part), cases.take(part)
        trials = int(np.clip(4000 // part.size, 1, 15))
        low, high = np.full(part.size, _LEAST), np.full(part.size, _MOST)
        carries = _outcome(designer, own, at, low)[0]
        each, rows = np.repeat(np.arange(part.size), trials), np.arange(part.size)
        sections, repeated = own.take(each), at.take(each)
        while (high / low).max() > 1 + _CLOSE:
            ladder = np.geomspace(low, high, trials + 2, axis=1)
            passed = _outcome(designer, sections, repeated, ladder[:, 1:-1].ravel())[0]
            step = (passed.reshape(-1, trials) * np.arange(1, trials + 1)).max(axis=1)
            low, high, carries = ladder[rows, step], ladder[rows, step + 1], carries | (step > 0)
        loads.append(np.where(carries, low, np.nan))
        names += _outcome(designer, own, at, high)[1]
    return np.concatenate(loads), names


def carried(designer: Designer, designs: Designs, cases: Demand, load: Floats) -> Bools:
    """Where ``designs[i]`` passes in case i under this load, as ``greatest_loads`` judges it."""
    return _outcome(designer.beyond_scope() or designer, designs, cases, load)[0]


def _outcome(
    designer: Designer, designs: Designs, cases: Demand, load: Floats
) -> tuple[Bools, list[str]]:
    """Where the sections pass under these loads, and the check that each uses most."""
    checks = [
        c if c.outside is None else replace(c, utilisation=np.where(c.outside, np.inf, 0.0))
        for c in designer.checks(designs, replace(cases, load=load))
    ]
    used, which = governing(checks)
    labels = [check.label for check in checks]
    return used <= PASSES, [labels[k] for k in which.tolist()]
