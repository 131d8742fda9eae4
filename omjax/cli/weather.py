"""`omjax weather`."""

import calendar
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

import omjax
from omjax.cli import options, weather_options
from omjax.cli.printing import print_json, print_records, print_table

_ACCESS = {
    "wave_limit_m": ("Wave limit, m", "g"),
    "access": ("Access", ".2%"),
    "storms": ("Storms", ","),
    "mean_storm_h": ("Mean storm, h", ",.2f"),
    "mean_calm_h": ("Mean calm, h", ",.2f"),
    "weibull_scale_h": ("Weibull scale, h", ",.1f"),
    "weibull_shape": ("Weibull shape", ".2f"),
}
_COLUMNS = {
    "name": ("", "s"),
    "mean": ("Mean", ".3f"),
    "highest": ("Highest", ".2f"),
    "measured_h": ("Measured, h", ","),
    "interpolated_h": ("Interpolated, h", ","),
    "missing_h": ("Missing, h", ","),
}


def weather(
    file: weather_options.File,
    wave_limit: Annotated[
        list[str] | None, typer.Option(metavar="A,B", help="The wave limits of the table of access, in m.")
    ] = None,
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help="Draw the series and its statistics.")] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the hours: .parquet, .csv or .xlsx.")] = None,
    generate: Annotated[
        int | None, typer.Option(metavar="YEARS", min=1, max=200, help="Go on with synthetic weather like the file's.")
    ] = None,
    seed: options.Seed = 0,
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
    """Describe a weather file: its span, gaps, monthly means, access, storms and wind."""
    weather_options.check_targets(file, out, plot)
    summary = omjax.describe_weather(
        file,
        wave_limit_m=weather_options.listed("--wave-limit", wave_limit),
        reading=weather_options.reading(
            columns, units, day_order, time_zone, wind_height, missing, latitude, longitude
        ),
        generate=generate,
        seed=seed,
    )
    if out:
        weather_options.write_table(out, summary.hours, "hours")
    if plot:
        omjax.plot(summary, plot)
    (print_json if as_json else _print_summary)(summary.to_dict())


def _print_summary(summary: Mapping[str, Any]) -> None:
    hours, columns = summary["hours"], summary["columns"]
    length = f"{hours / 8766:.1f} years" if hours >= 8760 else f"{hours / 24:.1f} days"
    facts = [["span", f"{_hour(summary['first_hour'])} to {_hour(summary['last_hour'])} UTC: {hours:,} h, {length}"]]
    facts += [[key, f"from {text}"] for key, text in summary["read_from"].items()]
    if "wind_speed_m_s" in columns:
        facts += [["wind height", f"{summary['wind_height_m']:g} m" if summary["wind_height_m"] else "not given"]]
    if summary["wind_wave_correlation"] is not None:
        facts += [["wind and waves", f"correlate at {summary['wind_wave_correlation']:.2f}"]]
    facts += [["lacks", ", ".join(summary["lacks"])]] if summary["lacks"] else []
    print_table(summary["source"], ["", ""], facts, "ll")
    print_records("", _COLUMNS, (row | {"name": name} for name, row in columns.items()))
    gaps = [
        [key, _hour(gap["from"]), f"{gap['hours']:,}"] for key in columns for gap in columns[key]["longest_gaps"][:5]
    ]
    if gaps:
        print_table("", ["Longest gaps", "From", "h"], gaps, "llr")
    means = {key: (key, ".2f") for key in summary["months"][0] if key in columns}
    means |= {"access": ("Access at 1.5 m", ".1%")} if summary["access"] else {}
    months = (row | {"month": calendar.month_abbr[row["month"]]} for row in summary["months"])
    print_records("", {"month": ("Month", "s")} | means, months)
    if summary["access"]:
        print_records("", _ACCESS, summary["access"])
    if fitted := {name: summary[name] for name in ("wind", "storms") if summary[name]}:
        print("Fitted, as the site section of a scenario takes them:")
        for name, keys in fitted.items():
            print(f"  {name}: {{{', '.join(f'{key}: {v:.4g}' for key, v in keys.items() if v is not None)}}}")


def _hour(iso: str) -> str:
    return iso[:16].replace("T", " ")
