"""`omjax new`."""

from pathlib import Path
from typing import Annotated

import typer

import omjax
from omjax.examples import PLANNED_BY


def new(
    example: Annotated[str, typer.Argument(metavar="EXAMPLE", help="The example to start from.")],
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The scenario file to make.")],
) -> None:
    """Copy an example to edit. It never overwrites."""
    omjax.copy_example(example, file)
    print(f"Wrote {file}. Edit it, then run: omjax {PLANNED_BY.get(example, 'evaluate')} {file}")
