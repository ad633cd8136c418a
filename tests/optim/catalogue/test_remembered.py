"""Remembered designs are the designer's own, and none is worked out twice."""

from dataclasses import asdict, replace

import numpy as np

from optim.catalogue.remembered import Remembered
from optim.members.beam import BeamDesigner
from tests.optim.members.beam.samples import designer, members
from tests.optim.model.placing import with_placed_loads


def test_only_new_types_or_another_designer_are_asked_for(monkeypatch):
    asked, design = [], BeamDesigner.design

    def counted(self, demand):
        asked.append(len(demand))
        return design(self, demand)

    monkeypatch.setattr(BeamDesigner, "design", counted)
    en, aci, memory = designer("en", few=True), designer("aci", few=True), Remembered()
    loaded = members(9).take(np.array([0, 1, 3, 4, 6, 7]))
    pairs = loaded.grouped(np.arange(6) // 2)
    for own, demand, new in [
        (en, pairs, [3]),
        (en, pairs.take(np.array([2, 0, 2])), []),
        (en, loaded.grouped(np.array([0, 0, 1, 2, 2, 2])), [2]),
        (en, replace(pairs, dead=pairs.dead + np.array([0, 0, 0, 9e3, 0, 0])), [1]),
        (en, with_placed_loads(pairs, 1, 40e3), [3]),
        (aci, pairs, [3]),
    ]:
        asked.clear()
        np.testing.assert_equal(asdict(memory.design(own, demand)), asdict(design(own, demand)))
        assert asked == new
