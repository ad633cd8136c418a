"""What ``antonov.run`` returns."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from optim.catalogue.effort import Workers
from optim.model import InfeasibleError
from reports.answer import answer
from reports.concerns import gravest_first
from reports.files import result_files
from reports.images import ImageError, check_formats
from reports.outcome import Outcome
from reports.page import plain
from reports.study_page import notebook_summary, study_plots
from studies.inputs.building import BuildingInputs
from studies.inputs.study_inputs import StudyInputs
from studies.reading.errors import InputError, Problem
from studies.results.folder import check_folder, write_folder
from studies.results.ifc_copy import COPY, SourceModel

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

MAIN_FILES = ("summary.json", "members.csv", "catalogue.csv", "report.html")


@dataclass(frozen=True, repr=False)
class Result:
    """A study's results. The tables have the columns of the CSV files of the same names."""

    _outcome: Outcome
    _inputs: tuple[Path, ...] = ()
    _workers: Workers = field(default_factory=Workers)
    _refusal: str = ""  # why it has no catalogue, but only the sheets of what fails
    _model: SourceModel = field(default_factory=SourceModel)

    @property
    def summary(self) -> dict[str, Any]:
        """The content of ``summary.json``."""
        return self._outcome.summary

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """Every table, by the name of its CSV file."""
        return self._outcome.tables

    @property
    def members(self) -> pd.DataFrame:
        """A row for each row of the demand."""
        return self.tables["members"]

    @property
    def catalogue(self) -> pd.DataFrame:
        """A row for each type."""
        return self.tables["catalogue"]

    @property
    def curve(self) -> pd.DataFrame:
        """Cost against the number of types."""
        return self.tables["curve"]

    @property
    def spacing(self) -> pd.DataFrame:
        """The penalty against grade spacing."""
        return self.tables["spacing"]

    @property
    def answer(self) -> list[str]:
        """The answer in a few sentences."""
        return answer(self._outcome)

    @property
    def warnings(self) -> list[str]:
        """What to know before relying on the answer, the gravest first."""
        return gravest_first(self._outcome.warnings)

    @property
    def figures(self) -> "dict[str, Figure]":
        """The report's figures as plotly objects, by name."""
        from plotly.graph_objects import Figure

        return {plot.name: Figure(plain(plot.figure)) for plot in study_plots(self._outcome)}

    def write(
        self,
        folder: str | PathLike[str],
        figures: str | Sequence[str] | None = None,
        *,
        bom: bool = False,
        ifc: bool = False,
    ) -> None:
        """Write the result files. Earlier results stay whole if that fails.

        ``figures`` names formats in which to write each figure too: svg, png or pdf.
        ``bom`` starts each CSV file with a byte-order mark, by which Excel knows UTF-8.
        ``ifc`` adds ``model.ifc``, a copy of the study's IFC model with each element's type.
        """
        formats = figure_formats(figures or ())
        copy = {COPY: self._model.copy(self._outcome)} if ifc else {}
        with _explained():
            files = copy | result_files(self._outcome, formats, bom, self._workers)
        write_folder(Path(folder), files, "run", self._inputs)

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the worked calculation sheets, in place of the solver that would work them."""
        return partial(Result, _model=self._model), (
            self._outcome.with_sheets_worked(),
            self._inputs,
        )

    def _repr_html_(self) -> str:
        return notebook_summary(self._outcome)

    def __repr__(self) -> str:
        return "\n".join(self.answer)


def check_writing(folder: Path, inputs: StudyInputs | BuildingInputs, ifc: bool) -> None:
    """Refuse, before any long work, results that could not be written."""
    if ifc:
        SourceModel.of(inputs).require()
    check_folder(folder, [*MAIN_FILES, *[COPY] * ifc], inputs.files)


def unless_refused(result: Result) -> Result:
    """The result; an ``InfeasibleError`` if it is of an audit that serves no member."""
    if result._refusal:
        raise InfeasibleError(result._refusal)
    return result


def figure_formats(figures: str | Sequence[str]) -> list[str]:
    """The formats asked for, as in ``"svg,png"``; an ``InputError`` if they cannot be written."""
    text = figures if isinstance(figures, str) else ",".join(figures)
    formats = list(dict.fromkeys(text.lower().replace(",", " ").split()))
    with _explained():
        check_formats(formats)
    return formats


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except ImageError as error:
        raise InputError(Problem("--figures", None, "", str(error))) from error
