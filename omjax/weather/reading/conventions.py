"""What a name means only among certain others, and what the files of known providers leave unsaid."""

import dataclasses
import re

import numpy as np

from omjax.weather import quantities as q
from omjax.weather.reading.cells import as_text, numbers
from omjax.weather.reading.names import Meaning, meaning_of
from omjax.weather.reading.options import zone_in
from omjax.weather.reading.sheet import Sheet

Meanings = dict[str, Meaning]

_UNIT_COLUMN = re.compile(r"(?i)(?:(.+)[ _.])?(?:units?|eenheid|einheit)(?:[ _]*code)?")


def with_conventions(sheet: Sheet) -> Sheet:
    """The sheet with the meanings that its names have together."""
    for rule in (_initials_of_a_date, _dd_of_the_wind, _namesakes, _units_in_cells, _ndbc, _knmi, _nora3):
        sheet = dataclasses.replace(sheet, given=sheet.given | rule(sheet))
    return _with_dutch_times(sheet)


def _initials_of_a_date(sheet: Sheet) -> Meanings:
    """As in NORA10's YEAR M D H."""
    names = list(sheet.cells.columns)
    for year, month, day in zip(names, names[1:], names[2:], strict=False):
        if (sheet.meaning(year).kind == "year" or year.lower() == "y") and (month + day).lower() == "md":
            return {year: Meaning("year"), month: Meaning("month"), day: Meaning("day")}
    return {}


def _dd_of_the_wind(sheet: Sheet) -> Meanings:
    """Weather services call the wind's speed ff and its direction dd. No day is past the 31st."""
    return {
        column: Meaning(q.WIND_DIRECTION, rank=1)
        for column in sheet.cells.columns
        if re.match(r"(?i)dd\b", column)
        and sheet.meaning(column).kind == "day"
        and not any(sheet.meaning(other).kind == "month" for other in sheet.cells.columns)
        and ((numbers(sheet.cells[column]) > 31).any() or "ff" in map(str.lower, sheet.cells.columns))
    }


def _namesakes(sheet: Sheet) -> Meanings:
    """ERA5's tp is its precipitation in metres, W10 beside V10 is the vertical wind, and fp may be anything."""
    found, names = {}, {column.lower() for column in sheet.cells.columns}
    for column in sheet.cells.columns:
        if column == "tp":
            is_other = bool(np.fmax.reduce(numbers(sheet.cells[column]), initial=np.nan) <= 0.5)
        elif column.lower() == "fp":
            values = numbers(sheet.cells[column])
            is_other = 2 * ((values > 0.025) & (values < 2)).sum() < np.isfinite(values).sum()
        else:
            is_other = bool(re.fullmatch(r"[wW]\d+", column)) and f"v{column[1:]}" in names
        if is_other:
            found[column] = sheet.meaning(column)._replace(kind=None)
    return found


def _units_in_cells(sheet: Sheet) -> Meanings:
    """A column such as wind_speed_unit gives the unit of its namesake, and one named unit that of any that it fits."""
    found, names = {}, _by_capitals(sheet)
    for name in sheet.cells.columns:
        if not (match := _UNIT_COLUMN.fullmatch(name)):
            continue
        found[name], owner = Meaning(None), names.get((match[1] or "").upper())
        texts = [text for text in as_text(sheet.cells[name]).unique() if text]
        stated = meaning_of(f"x ({texts[0]})") if len(texts) == 1 else Meaning(None, strange=" and ".join(texts[:3]))
        for column in [owner] if owner else [] if match[1] else sheet.cells.columns.drop(name):
            meaning = sheet.meaning(column)
            quantity = q.QUANTITIES.get(str(meaning.kind))
            fits = stated.unit and (stated.unit in quantity.units if quantity else meaning.kind is None)
            if not meaning.unit and (owner or fits):
                found[column] = meaning._replace(unit=stated.unit, factor=stated.factor, strange=stated.strange)
    return found


def _by_capitals(sheet: Sheet) -> dict[str, str]:
    return {column.upper(): column for column in sheet.cells.columns}


def _ndbc(sheet: Sheet) -> Meanings:
    """Its codes are 99 and 999, and never a value that could be real."""
    names = _by_capitals(sheet).keys()
    if not ({"MM", "DD", "HH"} <= names and {"WVHT", "WSPD"} & names):
        return {}
    return {column: sheet.meaning(column)._replace(codes=()) for column in sheet.cells.columns}


def _knmi(sheet: Sheet) -> Meanings:
    """FH is the hour's mean wind and FF that of its last ten minutes. DD is 0 in a calm, and 990 if it varies."""
    names = _by_capitals(sheet)
    if "STN" not in names or not names.keys() & {"YYYYMMDD", "YYYYMMDD_HH", "FH"}:
        return {}
    found = {names["DD"]: Meaning(q.WIND_DIRECTION, codes=(0, 990))} if "DD" in names else {}
    for rank, column in enumerate(names[name] for name in ("FH", "FF") if name in names):
        meaning = sheet.meaning(column)._replace(kind=q.WIND_SPEED, rank=rank, ruled_out=False, codes=())
        is_whole = not (numbers(sheet.cells[column]) % 1 > 0).any()
        found[column] = meaning._replace(unit="dm/s") if is_whole and not meaning.unit else meaning
    return found


def _nora3(sheet: Sheet) -> Meanings:
    """MET Norway's wave model gives the direction in which waves go, and its older exports have no legend."""
    names = _by_capitals(sheet)
    if "NORA3" not in sheet.about and not {"THQ", "THQ_SEA", "PDIR"} <= names.keys():
        return {}
    unsaid = {names[name] for name in ("THQ", "PDIR") if name in names} - sheet.senses
    return {column: sheet.meaning(column)._replace(towards=True) for column in unsaid}


def _with_dutch_times(sheet: Sheet) -> Sheet:
    """Rijkswaterstaat writes the day first. Its archive keeps to UTC+1 all year, and its live data to Dutch clocks."""
    names = _by_capitals(sheet)
    if "WAARNEMINGDATUM" in names:
        date, zone = names["WAARNEMINGDATUM"], zone_in("UTC+1")
    elif {"DATUM", "TIJD", "LOCATIE", "REFERENTIEVLAK"} <= names.keys():
        date, zone = names["DATUM"], zone_in("Europe/Amsterdam")
    else:
        return sheet
    return dataclasses.replace(sheet, zone=sheet.zone or zone, day_orders={sheet.label(date): "dmy"})
