"""A building's three parts in one study, against their three studies run in turn."""

import statistics
import subprocess
import tempfile
from pathlib import Path

import yaml

from benchmarks import large_studies
from benchmarks.commands import COMMAND
from benchmarks.table import timed
from studies.examples import write_example
from studies.inputs.building import part_documents
from studies.reading.yaml_file import read_yaml


def seconds(folder, *studies):
    def work():
        for study in studies:
            subprocess.run((COMMAND, "run", study), cwd=folder, check=True, capture_output=True)

    return timed(work)[0]


def compared(folder, name, study, repeats):
    """Run alone, a part may use any concrete. So does `free`; `limited` has the harder problem."""
    free = {key: value for key, value in study.items() if key != "catalogue"}
    for file, own in (("limited.yaml", study), ("free.yaml", free)):
        Path(folder, file).write_text(yaml.safe_dump(own, sort_keys=False), "utf-8")
    parts = part_documents(read_yaml(Path(folder, "free.yaml")))
    for part, document in parts.items():
        Path(folder, f"{part}.yaml").write_text(yaml.safe_dump(document.data), "utf-8")
    runs = [f"{part}.yaml" for part in parts], ["free.yaml"], ["limited.yaml"]
    times = [[seconds(folder, *studies) for studies in runs] for _ in range(repeats)]
    in_turn, together, limited = map(statistics.median, zip(*times, strict=True))
    row = {"case": name, "in turn": in_turn, "ratio together": together / in_turn}
    return row | {"ratio in two concretes": limited / in_turn}


def measure():
    with tempfile.TemporaryDirectory() as folder:
        write_example("building", Path(folder))
        study = yaml.safe_load(Path(folder, "building.yaml").read_text("utf-8"))
        rows = [compared(folder, "the example", study, 3)]
        for part, file in (
            ("beams", large_studies.beams(folder, 1000, "cut")),
            ("columns", large_studies.columns(folder)),
        ):
            own = yaml.safe_load(Path(folder, file).read_text("utf-8"))
            study["parts"][part] = {key: own[key] for key in ("member", "demand", "catalogue")}
        return [*rows, compared(folder, "with 1,000 beams and 300 columns", study, 1)]
