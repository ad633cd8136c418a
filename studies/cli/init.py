"""``antonov init``."""

from pathlib import Path
from typing import Annotated

import typer

from studies.cli.terminal import say
from studies.reading.errors import InputError, Problem


def init(
    example: Annotated[str | None, typer.Argument(help="Which example to write.")] = None,
    file: Annotated[
        Path | None,
        typer.Option("--from", metavar="FILE", help="Your own schedule, force table or IFC model."),
    ] = None,
    kind: Annotated[
        str | None,
        typer.Option(
            metavar="beam|slab|column|pile|all",
            help="Which of its members; `all` writes a part for each kind. Default: found.",
        ),
    ] = None,
) -> None:
    """Write a commented study into this folder: an example, or one for your own file."""
    from studies.examples import write_example

    if (file and example) or (kind and not file):
        message = "takes either an example's name, or --from FILE with perhaps a --kind"
        raise InputError(Problem("antonov init", None, "", message))
    if file:
        from studies.examples.from_file import write_study_for

        say(*write_study_for(file, kind, Path()))
    else:
        say(*write_example(example, Path()))
