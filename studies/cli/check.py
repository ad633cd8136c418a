"""``antonov check``."""

from studies.cli.options import StudyFile
from studies.cli.terminal import say, warn


def check(study: StudyFile) -> None:
    """Validate a study, and print it as understood, with units."""
    from studies.inputs.building import BuildingInputs, read_inputs
    from studies.results.building import building_summary
    from studies.results.input_summary import input_summary

    inputs = read_inputs(study)
    warn(inputs.warnings)
    rows = building_summary(inputs) if isinstance(inputs, BuildingInputs) else input_summary(inputs)
    say(*(f"{name + ':':<16} {value}" for name, value in rows))
