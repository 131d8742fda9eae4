"""Turning a file's rows into numbers a part at a time, so that a long file's cells are never all in memory."""

import dataclasses
import itertools
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.errors import InputError, collected_notices, notify, quoted
from omjax.weather.reading.calendar import OpenOrderError, Seconds
from omjax.weather.reading.cells import as_text, is_blank
from omjax.weather.reading.flags import Flags
from omjax.weather.reading.options import Options
from omjax.weather.reading.sheet import NoWeatherError, Sheet
from omjax.weather.reading.times import HALF_OF_DAY, time_columns, times_of
from omjax.weather.reading.values import as_written

PART_ROWS = 2**16
_PLACE = re.compile(
    r"(?i)(station|stn|location|locatie|site|buoy|platform|meetpunt)([ _]?(id|identificatie|name|code))?"
)


class Written(NamedTuple):
    """The times and the numbers as the file has them. With `problems`, they may be only some."""

    rows: "pd.Index[Any]"
    times: Seconds
    time_source: str
    numbers: dict[str, NDArray[np.float64]]
    problems: list[str]


def read_rows(sheet: Sheet, chosen: dict[str, str], options: Options) -> Written:
    """The chosen columns of all the rows, up to the end of the first part that has a problem."""
    roles, flags = time_columns(sheet, options), Flags(sheet, chosen)
    places: dict[str, dict[str, None]] = {column: {} for column in filter(_PLACE.fullmatch, sheet.cells.columns)}
    needed = {*chosen.values(), *itertools.chain(*roles.values()), *flags.columns, *places}
    parts = _parts(sheet, [name for name in sheet.cells.columns if name in needed or HALF_OF_DAY.fullmatch(name)])
    # Each grows in place, where joining the parts at the end would hold them twice.
    stores = {key: bytearray() for key in ("rows", "times", *chosen)}
    with collected_notices() as notices:
        for first in parts:
            part, written = _read_part(first, parts, roles, chosen, options)
            _check_one_place(part, places)
            flags.apply(part, written.numbers)
            # Only text has several parts. The rows of a DataFrame may have labels of any kind.
            rows = written.rows.to_numpy(np.uint32) if written.rows.dtype.kind == "i" else np.empty(0)
            for key, values in {"rows": rows, "times": written.times, **written.numbers}.items():
                stores[key] += values.tobytes()
            if written.problems:
                break
    for notice in dict.fromkeys(notices):
        notify(notice)
    flags.report()
    is_long = len(stores["rows"]) > 4 * len(written.rows)
    return written._replace(
        rows=pd.Index(np.frombuffer(stores["rows"], np.uint32), copy=False) if is_long else written.rows,
        times=np.frombuffer(stores["times"], np.int64),
        numbers={key: np.frombuffer(stores[key]) for key in written.numbers},
    )


def _parts(sheet: Sheet, columns: list[str]) -> Iterator[Sheet]:
    """Some columns of all the rows. No part is so short that the form of its times could be mistaken."""
    ready: list[pd.DataFrame] = []
    filling = [sheet.cells[columns]]
    for block in sheet.rest:
        if sum(map(len, filling)) >= PART_ROWS:
            if ready:
                yield dataclasses.replace(sheet, cells=pd.concat(ready), rest=())
            ready, filling = filling, []
        filling.append(block[columns])
    yield dataclasses.replace(sheet, cells=pd.concat([*ready, *filling]), rest=())


def _read_part(
    part: Sheet, later: Iterator[Sheet], roles: dict[str, list[str]], chosen: dict[str, str], options: Options
) -> tuple[Sheet, Written]:
    """A part whose dates leave the order of day and month open takes in later ones until that is settled."""
    part = _without_blank_rows(part, roles, list(chosen.values()))
    times, source, numbers, problems = np.empty(0, np.int64), "", {}, list[str]()
    try:
        times, source = times_of(part, roles, options)
    except NoWeatherError:
        raise
    except InputError as error:
        doubling = itertools.islice(later, len(part.cells) // PART_ROWS + 1)
        if isinstance(error, OpenOrderError) and (more := [one.cells for one in doubling]):
            part = dataclasses.replace(part, cells=pd.concat([part.cells, *more]))
            return _read_part(part, later, roles, chosen, options)
        problems += error.problems
    for key, column in chosen.items():
        try:
            numbers[key] = as_written(part, column, key, options)
        except InputError as error:
            problems += error.problems
    return part, Written(part.cells.index, times, source, numbers, problems)


def _check_one_place(part: Sheet, seen: dict[str, dict[str, None]]) -> None:
    for column, places in seen.items():
        places |= dict.fromkeys(" ".join(text.split()) for text in as_text(part.cells[column]).unique() if text)
        if len(places) > 1:
            one, other, *_ = places
            raise InputError(
                f"{part.name}: its column {quoted(column)} has {len(places):,} places, such as "
                f"{quoted(one)} and {quoted(other)}. Keep the rows of one."
            )


def _without_blank_rows(sheet: Sheet, roles: dict[str, list[str]], columns: list[str]) -> Sheet:
    """Leave out rows that have no weather, and either no time or only a remark in its place."""
    blank = np.ones(len(sheet.cells), bool)
    for column in columns:
        blank &= is_blank(sheet.cells[column]) if blank.any() else False
    if blank.any() and roles:
        stamps = sheet.cells.loc[blank, next(iter(roles.values()))[0]].astype(str).fillna("")
        blank[blank] = ~stamps.str.match(r"\d|\w+,? \w* ?\d\d?\D").to_numpy(bool)
        if blank.all():
            raise NoWeatherError(f"{sheet.name}: there are no rows of weather in it.")
        return dataclasses.replace(sheet, cells=sheet.cells[~blank])
    return sheet
