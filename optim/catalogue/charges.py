"""The factory's costs, as the facility-location solver takes them."""

from dataclasses import dataclass

import numpy as np

from optim.catalogue.factory import Factory
from optim.catalogue.location.cost_matrix import CostMatrix, LabourCosts
from optim.catalogue.task import Task
from optim.model import Floats, Ints


@dataclass(frozen=True)
class Charges:
    """Labour that is learnt is taken by its chords, which end at these ``runs`` of pieces."""

    factory: Factory
    pieces: Floats
    runs: Floats

    @classmethod
    def of(cls, task: Task, limit: int | None, work: int) -> "Charges":
        """The chords are closest together near the likely runs, and fewer on a large matrix."""
        least, most = task.pieces.min(), task.pieces.sum()
        usual = most / min(limit or 15, len(task.members))
        times = (0.1, 0.3, 0.6, 1, 1.6, 2.6, 5) if work < 100_000 else (0.3, 2.2)
        runs = np.array([0, *(round(usual * t) for t in times), most]).clip(least, most)
        return cls(task.factory, task.pieces, runs)

    def matrix(self, plain: CostMatrix, mould: Ints | None) -> CostMatrix:
        """With the costs of types and of these moulds. Learning repeats all the candidates."""
        factory, mould = self.factory, mould if self.factory.per_mould else None
        matrix = plain.charged(factory.per_type, mould, factory.per_mould)
        if factory.learns:
            return LabourCosts(matrix, self.pieces, *factory.chords(self.runs))
        return matrix

    def apart(self, matrix: CostMatrix) -> float:
        """What the matrix leaves out: labour that no choice changes, and perhaps the one mould."""
        labour = 0.0 if self.factory.learns else self.factory.labour * float(self.pieces.sum())
        return labour + (self.factory.per_mould if matrix.mould is None else 0.0)
