"""The keys that make omjax read a weather file as WOMBAT does."""

import re
from pathlib import Path
from typing import Any

import pandas as pd

from omjax.errors import InputError, collected_notices
from omjax.files.tables import LIMIT_MB
from omjax.files.text import read_bytes
from omjax.importing.wombat.project import Project
from omjax.weather.quantities import COLUMNS, QUANTITIES, WAVE_HEIGHT, WIND_SPEED
from omjax.weather.reading import Options, read_record
from omjax.weather.reading.cells import is_blank
from omjax.weather.reading.options import TIME, ZERO
from omjax.weather.reading.sources import sheet_of_file

_NAMES = {WIND_SPEED: "windspeed", WAVE_HEIGHT: "waveheight"}
_ADVICE_OF_AN_OPTION = re.compile(r"(?<=\. )(?:(?!\. ).)*site\.weather\..*")


def weather_keys(project: Project, path: Path, height_m: float) -> tuple[dict[str, Any], "pd.Index[int]", bool]:
    """Those of `site.weather`, the year of each hour, and whether there is any wind."""
    # WOMBAT reads three columns, and its files may have a direction for each of several heights.
    columns = {TIME: "datetime", **_NAMES} | {key: "none" for key in COLUMNS if key not in _NAMES}
    # WOMBAT reads a date that ends with its year as month first.
    keys: dict[str, Any] = {"wind_height_m": height_m} | ({"day_order": "mdy"} if path.suffix.lower() == ".csv" else {})
    try:
        for key in _absent(path):
            columns[key] = ZERO
            project.note(
                f"Assumed: a {QUANTITIES[key].label} of 0, as in WOMBAT, since {path.name} has no {_NAMES[key]}."
            )
        # The scenario gives the reader's notices when it is run, where their advice can be taken.
        with collected_notices():
            record = read_record(path, Options.checked("scenario", columns, **keys))
    except InputError as error:
        # An import takes no options.
        raise InputError(*(_ADVICE_OF_AN_OPTION.sub("Correct the file.", text) for text in error.problems)) from None
    if record.hours.isna().any(axis=None):
        project.note(f"Unlike in WOMBAT, the long gaps in {path.name} are not calm, and are not interpolated.")
    return {"columns": columns, **keys}, record.times.year, bool((record.hours[WIND_SPEED] > 0).any())


def _absent(path: Path) -> list[str]:
    """The quantities that have no column, or an empty one."""
    sheet = sheet_of_file(read_bytes(path, LIMIT_MB), str(path), Options()).whole()
    absent = []
    for key, name in _NAMES.items():
        try:
            absent += [key] * bool(is_blank(sheet.cells[sheet.find(name)]).all())
        except InputError:
            absent.append(key)
    if len(absent) == len(_NAMES):
        raise InputError(
            f"{path}: it has no values of windspeed or waveheight, which are the columns that WOMBAT reads."
        )
    return absent
