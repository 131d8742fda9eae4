"""`omjax import-windio`."""

from pathlib import Path
from typing import Annotated

import typer

import omjax
from omjax.cli.import_wombat import ScenarioOut, print_import
from omjax.cli.options import Json


def import_windio(
    plant: Annotated[Path, typer.Argument(metavar="PLANT", help="A windIO file of a wind energy system or a farm.")],
    out: ScenarioOut,
    distance_km: Annotated[
        str, typer.Option("--distance-km", metavar="KM", help="From the port, which windIO does not hold.")
    ] = "100",
    floating: Annotated[bool, typer.Option("--floating/--fixed", help="The foundations, likewise.")] = False,
    farm: Annotated[
        str | None, typer.Option(metavar="NAME", help="One of several farms, by name or number. Without it, all.")
    ] = None,
    layout: Annotated[
        str | None, typer.Option(metavar="NAME", help="One of a farm's layouts, likewise. Without it, the first.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Turn the layout, turbines and cables of a windIO plant into a scenario."""
    imported = omjax.import_windio(plant, out, distance_km=distance_km, floating=floating, farm=farm, layout=layout)
    print_import(imported, out, as_json)
