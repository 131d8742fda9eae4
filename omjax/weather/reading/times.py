"""The time of each row, from one column or several."""

import datetime
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.errors import InputError, notify, quoted
from omjax.weather.reading.calendar import DAY, YEARS, Describe, Seconds, dates_of, in_utc, midnights
from omjax.weather.reading.cells import as_text, numbers
from omjax.weather.reading.options import TIME, Options, zone_in
from omjax.weather.reading.serials import counted_times
from omjax.weather.reading.sheet import NoWeatherError, Sheet
from omjax.weather.reading.stamps import ABSENT, YEAR_FIRST, read_stamps, with_century

HALF_OF_DAY = re.compile(r"(?i)am\W?pm")
"""The name of a column that says which half of the day a time is in."""

_PARTS = ("year", "month", "day", "hour", "minute", "day_of_year")
_SAMPLED = 20
_SOME_ZONE = re.compile(r"(?i:local|lokal)|[(\[_ ][A-Z]{1,3}T\b")


class _Stamps(NamedTuple):
    """The times in one column, before any zone is applied. `offsets` is None where it gives none."""

    local: Seconds
    offsets: Any = None


def time_columns(sheet: Sheet, options: Options) -> dict[str, list[str]]:
    """The columns that may hold the time, by role: `date`, `clock`, `number`, or a part such as `year`."""
    if named := dict(options.columns).get(TIME):
        return _named_roles(sheet, [sheet.find(name) for name in sheet.split_names(named)])
    taken = {name.lower() for _, names in options.columns for name in names}
    free = [column for at, column in enumerate(sheet.cells.columns, 1) if not {column.lower(), str(at)} & taken]
    roles: dict[str, list[str]] = {}
    for column in free:
        kind = sheet.meaning(column).kind
        if kind == "month" and re.match(r"mm\b", column, re.IGNORECASE) and {"month", "hour"} <= set(roles):
            kind = "minute"
        if kind == TIME or kind in _PARTS:
            content = _content(sheet.cells[column])
            role = content if kind == TIME or content in ("date", "clock") else kind
            roles.setdefault(str(role), []).append(column)
    if not roles.keys() & {"date", "number", "year"}:
        for column in free:
            if not sheet.meaning(column).kind and (content := _content(sheet.cells[column])) in ("date", "clock"):
                roles.setdefault(content, []).append(column)
    return roles


def _named_roles(sheet: Sheet, columns: list[str]) -> dict[str, list[str]]:
    if len(columns) > 2:
        kinds = [str(sheet.meaning(column).kind) for column in columns]
        roles = kinds if len(set(kinds) & set(_PARTS)) == len(kinds) else list(_PARTS[:5])
    else:
        roles = ["number" if _content(sheet.cells[columns[0]]) == "number" else "date", "hour"]
    return {role: [column] for role, column in zip(roles, columns, strict=False)}


def _content(cells: "pd.Series[Any]") -> str:
    """Whether a column's first cells are mostly a `date`, a `clock`, a `number` or other `text`."""
    if cells.dtype.kind in "Mm":
        return "date" if cells.dtype.kind == "M" else "clock"
    text = as_text(cells.head(5 * _SAMPLED))
    text = text[text != ""].head(_SAMPLED)
    plain = text.str.fullmatch(r"[+-]?\d+([.,]\d*)?([eE][+-]?\d+)?").to_numpy(bool)
    fields, _ = read_stamps(text[~plain])
    dated, clocked = fields["form"] != ABSENT, fields["seconds"] != ABSENT
    counts = {"text": 0, "date": dated.sum(), "clock": (clocked & ~dated).sum(), "number": plain.sum()}
    return max(counts, key=counts.__getitem__)


def times_of(
    sheet: Sheet, roles: dict[str, list[str]], options: Options, as_written: bool = False
) -> tuple[Seconds, str]:
    """The time of each row, in UTC or as written, and the columns and zone that it was read from."""
    has_parts = "year" in roles and ({"month", "day"} <= set(roles) or "day_of_year" in roles)
    stamps = {column: _stamps(sheet, column, options) for column in roles.get("date", [])}
    if not stamps and not has_parts:
        # Beside a date, a column of numbers named "time" is the time of day.
        stamps = {column: _counted(sheet, column) for column in roles.get("number", [])[:1]}
        roles = roles | {"number": roles.get("number", [])[1:]}
    timed = {column: found for column, found in stamps.items() if (found.local % DAY).any()}
    if stamps:
        used, (local, offsets) = _the_one(sheet, timed or stamps, options)
    elif has_parts:
        (used, local), offsets = _from_parts(sheet, roles), None
    else:
        raise NoWeatherError(
            f"{sheet.name}: none of its columns holds dates: {', '.join(sheet.cells.columns[:20])}. Name the one that "
            f"does, as {options.spelt('columns', 'NAME', TIME)}. Join several with +."
        )
    if not timed and (clock := roles.get("clock") or roles.get("hour") or (roles.get("number") if stamps else None)):
        used = [*used, clock[0], *(roles.get("minute", [])[:1] if "clock" not in roles else [])]
        seconds, clock_offsets = _time_of_day(sheet, used[used.index(clock[0]) :])
        local, offsets = local + seconds, offsets if clock_offsets is None else clock_offsets
    if as_written:
        return local, " + ".join(used)
    if offsets is not None:
        return local - offsets, f"{' + '.join(used)}, with its zone"
    zone = options.time_zone or _zone_in(sheet, used, options) or sheet.zone
    utc = in_utc(local, zone, _describer(sheet, used)) if zone else local
    return utc, f"{' + '.join(used)}, {f'in {zone}' if zone else 'with no zone, taken as UTC'}"


def _describer(sheet: Sheet, columns: Sequence[str]) -> Describe:
    def describe(position: Any) -> str:
        content = " ".join(str(sheet.cells[column].iloc[position]) for column in columns)
        return f"{sheet.locate(position, ' + '.join(columns))}: {quoted(content)}"

    return describe


def _refuse(wrong: NDArray[np.bool_] | list[int], describe: Describe, problem: str) -> None:
    if rows := wrong if isinstance(wrong, list) else np.flatnonzero(wrong)[:5].tolist():
        raise InputError(*(f"{describe(row)} {problem}" for row in rows))


def _stamps(sheet: Sheet, column: str, options: Options) -> _Stamps:
    cells, describe = sheet.cells[column], _describer(sheet, [column])
    if pd.api.types.is_datetime64_any_dtype(cells):
        times = pd.DatetimeIndex(cells)
        _refuse(
            np.asarray(times.isna() | (times.year < YEARS[0]) | (times.year >= YEARS[1])), describe, "is not a date."
        )
        utc = times if times.tz is None else times.tz_convert(None)
        return _Stamps(utc.round("s").as_unit("s").to_numpy().astype(np.int64), None if times.tz is None else 0)
    fields, unread = read_stamps(as_text(cells))
    _refuse(unread or fields["form"] == ABSENT, describe, "is not a date. Write it as 2020-01-31 13:00.")
    _refuse(fields["seconds"] == -1, describe, "has no such time of day.")
    if (year_first := fields["form"] == YEAR_FIRST).any() and not year_first.all():
        notify(
            f"{describe(np.argmax(year_first != year_first[0]))} is not spelt like the dates before it. If a "
            "spreadsheet converted some of them, it may have swapped their days and months."
        )
    local = dates_of(fields, sheet.label(column), describe, options, sheet.day_orders) + np.maximum(
        fields["seconds"], 0
    )
    return _Stamps(local, _offsets(fields["offset"], describe))


def _offsets(offsets: NDArray[np.int32], describe: Describe) -> NDArray[np.int32] | None:
    zoned = offsets != ABSENT
    if offsets[zoned].any():
        _refuse(~zoned, describe, "has no zone, while other rows have one.")
    return np.where(zoned, offsets, 0) if zoned.any() else None


def _counted(sheet: Sheet, column: str) -> _Stamps:
    values, describe = numbers(sheet.cells[column]), _describer(sheet, [column])
    _refuse(~np.isfinite(values), describe, "is not a time like the others in its column.")
    local, is_utc, real = counted_times(values, sheet.label(column))
    _refuse(~real, describe, "is not a date. Write it as 2020-01-31 13:00.")
    return _Stamps(local, 0 if is_utc else None)


def _the_one(sheet: Sheet, stamps: dict[str, _Stamps], options: Options) -> tuple[list[str], _Stamps]:
    """Of several columns of times, the one in UTC or with a zone, or any if they agree."""
    zoned = {
        column: found
        for column, found in stamps.items()
        if found.offsets is not None or re.search(r"utc|gmt", sheet.label(column), re.IGNORECASE)
    }
    instants = {c: s.local - (0 if s.offsets is None else s.offsets) for c, s in (zoned or stamps).items()}
    first, *others = instants
    for other in others:
        if (differ := instants[other] != instants[first]).any():
            row = sheet.cells.index[int(np.argmax(differ))]
            raise InputError(
                f"{sheet.name} row {row}: {quoted(first)} and {quoted(other)} could "
                f"each be the time, and they differ. Name one, as {options.spelt('columns', first, TIME)}."
            )
    return [first], stamps[first]


def _from_parts(sheet: Sheet, roles: dict[str, list[str]]) -> tuple[list[str], Seconds]:
    by_month = {"month", "day"} <= set(roles)
    used = [roles[part][0] for part in (("year", "month", "day") if by_month else ("year", "day_of_year"))]
    parts = np.array([numbers(sheet.cells[column]) for column in used])
    _refuse(
        ~((parts == np.floor(parts)) & (parts >= 0) & (parts < 1e4)).all(axis=0),
        _describer(sheet, used),
        "is not a date.",
    )
    year, *rest = parts.astype(np.int64)
    dates, real = midnights(with_century(year), *(rest if by_month else (1, 1)))
    if not by_month:
        dates = dates + (rest[0] - 1) * DAY
        real &= (rest[0] >= 1) & (dates <= midnights(with_century(year), 12, 31)[0])
    _refuse(~real, _describer(sheet, used), "is not a date.")
    return used, dates


def _time_of_day(sheet: Sheet, columns: list[str]) -> tuple[Seconds, NDArray[np.int32] | None]:
    """From text such as 13:30, or from hours, which may be 1330 or, as a spreadsheet has it, 0.5625 days."""
    cells, describe = sheet.cells[columns[0]], _describer(sheet, columns)
    halves = [as_text(sheet.cells[name]) for name in sheet.cells.columns if HALF_OF_DAY.fullmatch(name)]
    if cells.dtype.kind == "m":
        cells = pd.to_timedelta(cells).dt.total_seconds() / 3600
    if halves or _content(cells) != "number":
        fields, unread = read_stamps(as_text(cells) + " " + halves[0] if halves else as_text(cells))
        _refuse(unread or fields["seconds"] < 0, describe, "is not a time of day. Write it as 13:00.")
        return fields["seconds"].astype(np.int64), _offsets(fields["offset"], describe)
    hours = numbers(cells)
    minutes = numbers(sheet.cells[columns[1]]) if columns[1:] else np.zeros_like(hours)
    if (hours >= 100).mean() > 0.5:
        hours, minutes = np.divmod(hours, 100)
    elif (hours <= 1).all() and (hours % 1).any():
        hours = 24 * hours
    _refuse(~((hours >= 0) & (hours <= 24) & (minutes >= 0) & (minutes < 60)), describe, "is not a time of day.")
    return 60 * np.round(60 * hours + minutes).astype(np.int64), None


def _zone_in(sheet: Sheet, columns: list[str], options: Options) -> datetime.tzinfo | None:
    """The zone that a header such as "Time (UTC+1)" names."""
    header = " ".join(map(sheet.label, columns))
    zone = zone_in(header)
    if zone is None and sheet.zone is None and _SOME_ZONE.search(header):
        notify(
            f"{sheet.name}: {quoted(header)} does not name one zone that omjax knows, so its times are taken as UTC. "
            f"Give the zone as {options.spelt('time_zone', 'Europe/Berlin')}."
        )
    return zone
