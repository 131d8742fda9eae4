"""The options of the commands that read a weather file."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import omjax
from omjax.cli.options import assignments, check_not_an_input
from omjax.errors import InputError, quoted
from omjax.files.numbers import parse_number
from omjax.report.targets import check_plot_target, check_table_target

if TYPE_CHECKING:
    import pandas as pd

_MOST_VALUES = 10_000


def _option(flag: str, metavar: str, help: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=help, rich_help_panel="What the file does not say")


File = Annotated[str, typer.Argument(metavar="FILE", help="A weather file, or north-sea for the built-in series.")]
Columns = Annotated[
    list[str] | None, _option("--column", "QUANTITY=NAME", "Such as wave_height_m=Hs or time=date+hour. Repeatable.")
]
Units = Annotated[list[str] | None, _option("--unit", "QUANTITY=UNIT", "Such as wind_speed_m_s=knots. Repeatable.")]
DayOrder = Annotated[str | None, _option("--day-order", "ORDER", "dmy, mdy or ymd.")]
TimeZone = Annotated[str | None, _option("--time-zone", "ZONE", "Such as +01:00 or Europe/Berlin; default UTC.")]
WindHeight = Annotated[str | None, _option("--wind-height", "M", "The height of the wind.")]
Missing = Annotated[list[str] | None, _option("--missing", "CODE", "A further code for a missing value. Repeatable.")]
Latitude = Annotated[str | None, _option("--latitude", "DEGREES", "The site in a NetCDF grid; south is negative.")]
Longitude = Annotated[str | None, _option("--longitude", "DEGREES", "The same; west is negative.")]


def reading(
    columns: Sequence[str] | None,
    units: Sequence[str] | None,
    day_order: str | None,
    time_zone: str | None,
    wind_height: str | None,
    missing: Sequence[str] | None,
    latitude: str | None,
    longitude: str | None,
) -> dict[str, Any]:
    """The options of `read_weather` that the command line gives."""
    return {
        "columns": dict(assignments("--column", columns, "NAME", "QUANTITY")),
        "units": dict(assignments("--unit", units, "UNIT", "QUANTITY")),
        "day_order": day_order,
        "time_zone": time_zone,
        "wind_height_m": wind_height,
        "missing": missing,
        "latitude": latitude,
        "longitude": longitude,
    }


def check_targets(file: str, out: Path | None, plot: Path | None) -> None:
    """Refuse files that cannot be written, before the weather is read."""
    for target in (out, plot):
        check_not_an_input(target, file)
    if out:
        check_table_target(out)
    if plot:
        check_plot_target(plot)


def write_table(out: Path, table: "pd.DataFrame", rows: str) -> None:
    """Write a table that comes from a series, and say how many of what it holds."""
    omjax.write_table(table, out)
    print(f"{len(table):,} {rows} written to {out}.", file=sys.stderr)


def listed(flag: str, texts: Sequence[str] | None) -> list[float] | None:
    """The numbers of a repeatable option, each given as A,B,C or as LO:HI:N."""
    values: list[float] = []
    for item in (item for text in texts or () for item in text.split(",")):
        try:
            low, *rest = map(parse_number, item.split(":"))
            if rest and (len(rest) != 2 or rest[1] % 1 or not 2 <= rest[1] <= _MOST_VALUES):
                raise ValueError(f"expected A,B,C, or LO:HI:N for N values from LO to HI, but found {quoted(item)}.")
        except ValueError as error:
            raise InputError(f"{flag}: {error}") from None
        high, count = rest or (low, 1)
        values += [round(low + (high - low) * i / max(count - 1, 1), 10) for i in range(int(count))]
    return values or None
