"""`omjax windows`."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import omjax
from omjax.cli import options, weather_options
from omjax.cli.printing import print_json, print_records, records
from omjax.errors import collected_notices
from omjax.report.labels import describe_limits
from omjax.report.targets import check_panels

if TYPE_CHECKING:
    import pandas as pd

_MOST_PRINTED_BESIDE_A_FILE = 100
_SHOWN = {
    "season": ("Season", "s"),
    "window_h": ("Window, h", "d"),
    "years": ("Years", "d"),
    "windows": ("Windows", ",.1f"),
    "waiting_share": ("Waiting", ".2%"),
    "waiting_share_std": ("±", ".2%"),
    "mean_wait_h": ("Mean wait, h", ",.1f"),
    "mean_wait_std_h": ("±", ",.1f"),
    "failure_wait_h": ("Wait of a failure, h", ",.1f"),
    "failure_wait_std_h": ("±", ",.1f"),
}


def _values(metavar: str, help: str) -> Any:
    return typer.Option(metavar=metavar, help=help, show_default=False)


def windows(
    file: weather_options.File,
    wave_limit: Annotated[list[str] | None, _values("A,B", "In m, as A,B,C or LO:HI:N. With no limit, 1:5:9.")] = None,
    period_limit: Annotated[list[str] | None, _values("A,B", "Highest peak period, in s.")] = None,
    wind_limit: Annotated[list[str] | None, _values("A,B", "Highest wind speed at 10 m, in m/s.")] = None,
    wind_sector: Annotated[list[str] | None, _values("FROM-TO", "Workable directions, clockwise: 340-20.")] = None,
    wave_sector: Annotated[list[str] | None, _values("FROM-TO", "The same for the waves.")] = None,
    window: Annotated[list[str] | None, _values("A,B", "Window lengths in h; default 6:48:8.")] = None,
    seasons: Annotated[int | None, _values("N", "1, 2, 4, 6 or 12; default 1.")] = None,
    starts: Annotated[list[str] | None, _values("DATES", "First days of the seasons, as 15Mar,1Oct.")] = None,
    shear: Annotated[float, typer.Option(metavar="X", help="Carries the wind to 10 m.")] = 0.1,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the table: .parquet, .csv or .xlsx.")] = None,
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help="Draw a heat map by month.")] = None,
    as_json: options.Json = False,
    columns: weather_options.Columns = None,
    units: weather_options.Units = None,
    day_order: weather_options.DayOrder = None,
    time_zone: weather_options.TimeZone = None,
    wind_height: weather_options.WindHeight = None,
    missing: weather_options.Missing = None,
    latitude: weather_options.Latitude = None,
    longitude: weather_options.Longitude = None,
) -> None:
    """Count weather windows and the waits for them, for every set of limits, season and window length."""
    limits = {
        "wave_limit_m": weather_options.listed("--wave-limit", wave_limit),
        "period_limit_s": weather_options.listed("--period-limit", period_limit),
        "wind_limit_m_s": weather_options.listed("--wind-limit", wind_limit),
        "wind_sector_deg": _split(wind_sector),
        "wave_sector_deg": _split(wave_sector),
    }
    asked: dict[str, Any] = {**limits, "shear": shear}
    asked |= {"window_h": weather_options.listed("--window", window)} if window else {}
    weather_options.check_targets(file, out, plot)
    if plot:
        check_panels(math.prod(map(len, filter(None, limits.values()))))
    reading = weather_options.reading(columns, units, day_order, time_zone, wind_height, missing, latitude, longitude)
    # The picture needs the series again, and a pipe gives it only once.
    is_pipe = plot and Path(file).is_fifo()
    asked |= {"weather": omjax.read_weather(file, **reading)} if is_pipe else {"weather": file, "reading": reading}
    table = omjax.weather_windows(**asked, seasons=seasons, starts=_split(starts))
    if out:
        weather_options.write_table(out, table, "rows")
    if plot:
        with collected_notices():
            by_month = omjax.weather_windows(**asked, seasons=12)
        omjax.plot(by_month, plot)
    if as_json:
        print_json(records(table))
    elif not out or len(table) <= _MOST_PRINTED_BESIDE_A_FILE:
        _print_windows(table)


def _split(texts: list[str] | None) -> list[str] | None:
    return [item for text in texts or () for item in text.split(",")] or None


def _print_windows(table: "pd.DataFrame") -> None:
    columns = {key: column for key, column in _SHOWN.items() if "_std" not in key or table[key].notna().any()}
    for _, rows in table.groupby(list(table.columns[: list(table.columns).index("season")]), sort=False):
        shown = rows.to_dict("records")
        print_records(describe_limits(shown[0]), columns, shown)
