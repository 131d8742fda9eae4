"""From a column's cells to a quantity in its unit, with NaN where it is missing."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.errors import InputError, notify, quoted
from omjax.files.numbers import format_number
from omjax.files.units import units_in
from omjax.weather.quantities import DIRECTIONS, HERTZ, QUANTITIES, WAVE_HEIGHT, WIND_SPEED, Quantity
from omjax.weather.reading.cells import as_text, holds_numbers, numbers
from omjax.weather.reading.codes import MISSING_WORDS, find_codes
from omjax.weather.reading.options import Options
from omjax.weather.reading.sheet import Sheet
from omjax.weather.runs import runs

_LONGEST_CALM_ROWS = 24
_COMPASS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"


class Values(NamedTuple):
    """A quantity in the unit of the series, and the column and unit that it was read from."""

    values: NDArray[np.float64]
    read_from: str


def as_written(sheet: Sheet, column: str, key: str, options: Options) -> NDArray[np.float64]:
    """The numbers as the file has them."""
    cells = sheet.cells[column]
    values = numbers(cells)
    if not holds_numbers(cells) and len(rows := np.flatnonzero(np.isnan(values))):
        words = as_text(cells.iloc[rows]).str.lower()
        if key in DIRECTIONS:
            values[rows] = words.map({point: 22.5 * i for i, point in enumerate(_COMPASS.split())}).to_numpy(float)
        blank = words.isin([*MISSING_WORDS, *options.missing]) | words.str.fullmatch(r"[-–—*/.]+")
        if len(unread := rows[~blank.to_numpy(bool) & np.isnan(values[rows])]):
            raise InputError(
                *(
                    f"{sheet.locate(row, column)}: {quoted(cells.iloc[row])} is not a number. Correct it, or if it "
                    f"marks a missing value give {options.spelt('missing', str(cells.iloc[row])[:60])}."
                    for row in unread[:5]
                )
            )
    if options.missing:
        values[np.isin(values, numbers(pd.Series(options.missing)))] = np.nan
    return values


def values_of(sheet: Sheet, column: str, key: str, written: NDArray[np.float64], options: Options) -> Values:
    """One quantity, made in place from the written numbers, or an error that names the rows that cannot be right."""
    quantity, meaning = QUANTITIES[key], sheet.meaning(column)
    unit, factor = _unit(sheet, column, key, options)
    scale = factor * quantity.units[unit or quantity.unit]
    codes, doubtful = find_codes(written, scale, quantity, meaning.codes)
    written[codes] = np.nan
    if len(doubtful):
        shown = format_number(written[doubtful[0]])
        notify(
            f"{sheet.locate(doubtful[0], column)}: {shown} is far above the other values, and is read as real. If it "
            f"marks a missing value, give {options.spelt('missing', shown)}."
        )
    if unit == HERTZ:
        # A model writes a frequency of 0 for a flat sea.
        written[written == 0] = np.nan
    _check_range(sheet, column, key, written, unit, scale, options)
    values = np.multiply(written, scale, out=written)
    if unit == HERTZ:
        np.reciprocal(values, out=values)
    _report_oddities(sheet, column, key, values, unit, options)
    if key in DIRECTIONS:
        values += 180 * meaning.towards
        values %= 360
    shown = f"in {f'{factor:g} ' * (factor != 1)}{unit}" if unit else f"taken as {quantity.unit}"
    turned = ", turned to where it comes from" if key in DIRECTIONS and meaning.towards else ""
    return Values(values, f"{column}, {shown}{turned}")


def unit_problem(sheet: Sheet, column: str, key: str, options: Options) -> str | None:
    """Why the unit that the file states for a column cannot be used, if it cannot."""
    quantity, meaning = QUANTITIES[key], sheet.meaning(column)
    if key in dict(options.units):
        return None
    if meaning.strange:
        return (
            f"{sheet.name}: {quoted(column)} is in {quoted(meaning.strange)}, which is no unit that omjax knows. "
            f"Convert it, or {_advice(key, options)}."
        )
    if meaning.unit and meaning.unit not in quantity.units:
        return (
            f"{sheet.name}: {quoted(sheet.label(column))} is in {meaning.unit}, in which a {quantity.label} cannot be "
            f"read. Convert it to {quantity.unit}."
        )
    return None


def _advice(key: str, options: Options) -> str:
    return f"if it is in one of {', '.join(QUANTITIES[key].units)}, say which, as {options.spelt('units', 'UNIT', key)}"


def _unit(sheet: Sheet, column: str, key: str, options: Options) -> tuple[str | None, float]:
    if key in dict(options.units):
        return dict(options.units)[key], 1.0
    if problem := unit_problem(sheet, column, key, options):
        raise InputError(problem)
    if (meaning := sheet.meaning(column)).remark and not meaning.unit:
        notify(
            f"{sheet.name}: in {quoted(sheet.label(column))}, {quoted(meaning.remark)} is taken for a remark, and the "
            f"column is read in {QUANTITIES[key].unit}. Otherwise, {_advice(key, options)}."
        )
    return meaning.unit, meaning.factor


def _check_range(
    sheet: Sheet, column: str, key: str, written: NDArray[np.float64], unit: str | None, scale: float, options: Options
) -> None:
    quantity = QUANTITIES[key]
    low, high = (1 / quantity.high, 10.0) if unit == HERTZ else (quantity.low, quantity.high)
    if not len(wrong := np.flatnonzero((written < (low - 1e-6) / scale) | (written > (high + 1e-6) / scale))):
        return
    first = written[wrong[0]]
    advice = f"Correct it, or if it marks a missing value give {options.spelt('missing', format_number(first))}."
    if not unit and len(quantity.units) > 2 and first > 0 and len(wrong) > max(1, 0.01 * len(written)):
        advice = _other_units(written, quantity, key, options)
    problems = [
        f"{sheet.locate(row, column)}: {format_number(written[row])} {unit or quantity.unit} cannot be a "
        f"{quantity.label}, which is from {quantity.low:g} to {quantity.high:g} {quantity.unit}. {advice}"
        for row in wrong[:3]
    ]
    raise InputError(*problems, *([f"... and {len(wrong) - 3:,} more rows of {column}."] if len(wrong) > 3 else []))


def _other_units(written: NDArray[np.float64], quantity: Quantity, key: str, options: Options) -> str:
    """The values alone seldom tell their unit, so one is advised only if no other gives the mean of a real site."""
    mean, high = np.abs(written[np.isfinite(written)]).mean(), min(quantity.means[1], quantity.high)
    means = {unit: mean * size for unit, size in quantity.units.items() if high / 20 < mean * size < high}
    if len(means) == 1:
        return f"If the column is in {(unit := next(iter(means)))}, say so, as {options.spelt('units', unit, key)}."
    choices = ", ".join(f"{value:.3g} {quantity.unit} in {unit}" for unit, value in means.items())
    return f"Look up its unit, and {_advice(key, options)}." + f" Its mean would be {choices}." * bool(means)


def _report_oddities(
    sheet: Sheet, column: str, key: str, values: NDArray[np.float64], unit: str | None, options: Options
) -> None:
    quantity, known = QUANTITIES[key], np.isfinite(values)
    mean = values.mean(where=known) if known.any() else 0.0
    mentioned = [other for other in units_in(sheet.about) if other in quantity.units]
    reading = f"{sheet.name}: {quoted(column)} names no unit and was read in {quantity.unit}, but"
    if not unit and mentioned:
        notify(
            f"{reading} the file speaks of {mentioned[0]}. "
            f"If that is its unit, give {options.spelt('units', mentioned[0], key)}."
        )
    elif not unit and mean and not quantity.means[0] < mean < quantity.means[1]:
        notify(
            f"{reading} its mean of {mean:.3g} is very {'low' if mean < quantity.means[1] else 'high'}. "
            f"If it is in another, give {options.spelt('units', 'UNIT', key)}."
        )
    starts, lengths = runs(values == 0)
    if key in (WAVE_HEIGHT, WIND_SPEED) and len(starts) and lengths.max() > _LONGEST_CALM_ROWS:
        notify(
            f"{sheet.locate(starts[lengths.argmax()], column)}: the {quantity.label} is 0 for {lengths.max():,} rows, "
            f"which count as calm. If the sensor was out, give {options.spelt('missing', '0')}."
        )
