"""``antonov run``."""

from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from studies.cli.options import Bom, Out, Scheduler, StudyFile, cluster
from studies.cli.terminal import progress_bar, say, warn


def run(
    context: typer.Context,
    study: StudyFile,
    out: Out = Path("results"),
    figures: Annotated[
        str | None, typer.Option(metavar="svg|png|pdf", help="Also write each figure as a file.")
    ] = None,
    bom: Bom = False,
    jobs: Annotated[
        int | None,
        typer.Option(
            "--jobs",
            "-j",
            min=1,
            metavar="N",
            envvar="ANTONOV_JOBS",
            help="Processes to use. Default: one for each core. The results are the same.",
        ),
    ] = None,
    scheduler: Scheduler = None,
    ifc: Annotated[
        bool,
        typer.Option("--ifc", help="Also write model.ifc: the model, with each element's type."),
    ] = False,
) -> None:
    """Size the members, choose the catalogue, and write the results and the report."""
    from studies.workers import local

    jobs, first = jobs or local.usable_cores(), None
    if jobs > 1 and scheduler is None:
        with suppress(OSError):
            first = local.start()  # it loads its libraries while this one does
            context.call_on_close(partial(local.kill, first))
    from studies.inputs.building import read_inputs
    from studies.results.result import check_writing, figure_formats
    from studies.running import solve
    from studies.workers.pool import Pool

    said: list[str] = []

    def say_early(sentences: list[str]) -> None:
        said.extend(sentences)
        say(*sentences)

    with cluster(scheduler) as executor, Pool(jobs, first, executor) as pool:
        formats = figure_formats(figures or ())
        inputs = read_inputs(study)
        warn(inputs.warnings)
        check_writing(out, inputs, ifc)
        with progress_bar() as progress:
            result = solve(inputs, progress, pool, say_early)
            progress("Writing", 0, 1)
            result.write(out, figures=formats, bom=bom, ifc=ifc)
    answer = result.answer
    if answer[: len(said)] == said:
        answer = answer[len(said) :]
    else:
        say("The analyses improved on that:")
    say(*answer, f"Report: {out / 'report.html'}")
    raise typer.Exit(
        1 if result.summary.get("unserved") or result.summary.get("failing_types") else 0
    )
