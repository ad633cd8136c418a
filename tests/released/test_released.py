"""What users stored with a release still opens, and keeps its keys, columns and meaning.

Each folder here was written by the release of its format. Never write one again.
"""

import json
import math
import shutil
from pathlib import Path

import pandas as pd
import pytest

from tests.studies.scenes import called

EXACT = ("ideal_cost", "catalogue_cost", "penalty", "factory_cost", "total_cost", "savings")


@pytest.mark.parametrize("version", ["1", "2"])
def test_a_stored_study_gives_its_stored_results(version, tmp_path):
    stored = Path(__file__).parent / version
    shutil.copytree(stored, tmp_path, dirs_exist_ok=True)
    done = called("run", "study.yaml", "--out", "results", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    then, now = (
        json.loads((folder / "results/summary.json").read_bytes()) for folder in (stored, tmp_path)
    )
    assert then.keys() <= now.keys()
    if version == "1":  # B2 and B3 are one product, which the stored B counts as two
        labour = [40 * n ** math.log2(0.9) for n in range(1, 41)]
        then["savings"] -= 100 + sum(labour[:35]) + sum(labour[:5]) - sum(labour)
    assert [now[key] for key in EXACT] == pytest.approx([then[key] for key in EXACT])
    for file in stored.glob("results/*.csv"):
        old, new = pd.read_csv(file), pd.read_csv(tmp_path / "results" / file.name)
        assert list(new.columns[: old.columns.size]) == list(old.columns), file.name
        if file.stem in ("members", "catalogue"):
            pd.testing.assert_frame_equal(new[old.columns], old)


def test_a_stored_floor_keeps_its_types_without_the_concrete_of_its_joints(tmp_path):
    """The stored results count each 38 mm joint as precast concrete and as web, which was wrong."""
    stored = Path(__file__).parent / "2/pretensioned"
    shutil.copytree(stored, tmp_path, dirs_exist_ok=True)
    done = called("run", "study.yaml", "--out", "results", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    for file in stored.glob("results/*.csv"):
        old, new = pd.read_csv(file), pd.read_csv(tmp_path / "results" / file.name)
        assert list(new.columns[: old.columns.size]) == list(old.columns), file.name
    old, new = (pd.read_csv(folder / "results/catalogue.csv") for folder in (stored, tmp_path))
    same = ["type", "span_m", "load_kN_m", "width_mm", "profile", "quantity", "strand_rows"]
    pd.testing.assert_frame_equal(new[same], old[same])
    joints = 135 * 0.038 * old["depth_mm"] / 1e3
    assert list(new["cost_per_m"]) == pytest.approx(list(old["cost_per_m"] - joints))
    then, now = (
        json.loads((folder / "results/summary.json").read_bytes()) for folder in (stored, tmp_path)
    )
    assert then.keys() <= now.keys()
