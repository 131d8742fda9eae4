"""`omjax import-wombat`."""

from pathlib import Path
from typing import Annotated

import typer

import omjax
from omjax.cli.options import Json
from omjax.cli.printing import print_json

ScenarioOut = Annotated[Path, typer.Option("--out", metavar="FILE", help="The scenario file to write.")]


def import_wombat(
    config: Annotated[Path, typer.Argument(metavar="CONFIG", help="A file in project/config of a WOMBAT library.")],
    out: ScenarioOut,
    as_json: Json = False,
) -> None:
    """Turn a WOMBAT project into a scenario, and list what is left out or approximated."""
    print_import(omjax.import_wombat(config, out), out, as_json)


def print_import(imported: "omjax.Imported", out: Path, as_json: bool) -> None:
    """Its notes, and what to do next."""
    if as_json:
        return print_json({"file": str(out), "notes": imported.notes})
    print(*(f"- {note}" for note in imported.notes), sep="\n")
    return print(f"Wrote {out}. Read the list above, then run: omjax evaluate {out}")
