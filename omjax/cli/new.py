"""`omjax new`."""

from pathlib import Path
from typing import Annotated

import typer

from omjax.errors import InputError, quoted, suggestion
from omjax.examples import PLANNED_BY, example_files
from omjax.files.atomic import replacing


def new(
    example: Annotated[str, typer.Argument(metavar="EXAMPLE", help="The example to start from.")],
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The scenario file to make.")],
) -> None:
    """Copy an example to edit. It never overwrites."""
    files = example_files()
    if example not in files:
        raise InputError(f"there is no example {quoted(example)}. {suggestion(example, files)}")
    if file.exists() or file.is_symlink():
        raise InputError(f"{file}: this file exists already, and is left as it is. Choose another name.")
    with replacing(file) as partial:
        partial.write_bytes(files[example].read_bytes())
    print(f"Wrote {file}. Edit it, then run: omjax {PLANNED_BY.get(example, 'evaluate')} {file}")
