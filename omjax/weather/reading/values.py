"""From a column's cells to a quantity in its unit, with NaN where it is missing."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.errors import InputError, notify, quoted
from omjax.files.numbers import format_number
from omjax.weather.quantities import DIRECTIONS, QUANTITIES, Quantity
from omjax.weather.reading.cells import as_text, holds_numbers, numbers
from omjax.weather.reading.options import Options
from omjax.weather.reading.sheet import Sheet

_MISSING_WORDS = ("", "nan", "na", "n/a", "n.a.", "#n/a", "#nv", "null", "none", "nil", "mm", "m", "missing", "?", "nd")
_NINES = np.array([9.9, 9.99, 9.999, 99, 99.9, 99.99, 99.999, 999, 999.9, 999.99, 999.999, 9999, 9999.9, 9999.99])
_CODES = np.concatenate([_NINES, -_NINES, [-9, 99_999, -99_999, 999_999, -999_999, 32_767, -32_767, -32_768]])
_COMPASS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"


class Values(NamedTuple):
    """A quantity in the unit of the series, and the column and unit that it was read from."""

    values: NDArray[np.float64]
    read_from: str


def values_of(sheet: Sheet, column: str, key: str, options: Options) -> Values:
    """One quantity, or an error that names the rows in which it cannot be right."""
    quantity, meaning = QUANTITIES[key], sheet.meaning(column)
    unit, factor = _unit(sheet, column, key, options)
    scale = factor * quantity.units[unit or quantity.unit]
    written = _written(sheet, column, key, options)
    written[_is_code(written, scale, quantity)] = np.nan
    values = written * scale

    if len(wrong := np.flatnonzero((values < quantity.low - 1e-6) | (values > quantity.high + 1e-6))):
        first = written[wrong[0]]
        advice = f"Correct it, or if it marks a missing value give {options.spelt('missing', format_number(first))}."
        if not unit and len(quantity.units) > 2 and first > 0 and len(wrong) > max(1, 0.01 * len(values)):
            example = options.spelt("units", _likely_unit(written, quantity), key)
            advice = f"If the column is in another unit, say so, as {example}."
        problems = [
            f"{sheet.locate(row, column)}: {format_number(written[row])} {unit or quantity.unit} cannot be a "
            f"{quantity.label}, which is from {quantity.low:g} to {quantity.high:g} {quantity.unit}. {advice}"
            for row in wrong[:3]
        ]
        raise InputError(*problems, *([f"... and {len(wrong) - 3:,} more rows of {column}."] if len(wrong) > 3 else []))
    known = values[np.isfinite(values)]
    if len(known) and not unit and known.mean() > quantity.highest_mean:
        notify(
            f"{sheet.name}: {quoted(column)} names no unit and was read in {quantity.unit}, but its mean of "
            f"{known.mean():.3g} is very high. If it is in another, give {options.spelt('units', 'UNIT', key)}."
        )
    if len(known) > 24 and not known.any():
        notify(f"{sheet.name}: every {quantity.label} in it is 0.")
    if key in DIRECTIONS:
        values = (values + 180 * meaning.towards) % 360
    return Values(values, f"{column}, {f'in {unit}' if unit else f'taken as {quantity.unit}'}")


def _unit(sheet: Sheet, column: str, key: str, options: Options) -> tuple[str | None, float]:
    quantity, meaning = QUANTITIES[key], sheet.meaning(column)
    if key in dict(options.units):
        return dict(options.units)[key], 1.0
    advice = f"give its unit, one of {', '.join(quantity.units)}, as {options.spelt('units', quantity.unit, key)}"
    if meaning.unit and meaning.unit not in quantity.units:
        raise InputError(
            f"{sheet.name}: {quoted(sheet.label(column))} is in {meaning.unit}, in which a {quantity.label} cannot be "
            f"read. Convert it, or {advice}."
        )
    if meaning.strange:
        notify(
            f"{sheet.name}: in {quoted(sheet.label(column))}, {quoted(meaning.strange)} is no unit that omjax knows, "
            f"so it was read in {quantity.unit}. To be sure, {advice}."
        )
    return meaning.unit, meaning.factor


def _written(sheet: Sheet, column: str, key: str, options: Options) -> NDArray[np.float64]:
    """The numbers as the file has them."""
    cells = sheet.cells[column]
    values = numbers(cells)
    if not holds_numbers(cells) and len(rows := np.flatnonzero(np.isnan(values))):
        words = as_text(cells.iloc[rows]).str.lower()
        if key in DIRECTIONS:
            values[rows] = words.map({point: 22.5 * i for i, point in enumerate(_COMPASS.split())}).to_numpy(float)
        blank = words.isin([*_MISSING_WORDS, *options.missing]) | words.str.fullmatch(r"[-–—*/.]+")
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


def _is_code(written: NDArray[np.float64], scale: float, quantity: Quantity) -> NDArray[np.bool_]:
    """Where a number stands for a missing value. 99 is one among metres, but not among degrees or centimetres."""
    values, size = written * scale, np.abs(written)
    suspect = (values < quantity.low) | (np.abs(values) > min(quantity.rare, quantity.high))
    suspect[suspect] = np.isin(written[suspect], _CODES) | ((size[suspect] >= 1e19) & np.isfinite(size[suspect]))
    highest = np.fmax.reduce(np.abs(values[~suspect]), initial=0.0)
    return suspect & ((values < quantity.low) | (np.abs(values) > min(1.5 * highest, quantity.high)))


def _likely_unit(written: NDArray[np.float64], quantity: Quantity) -> str:
    """The other unit that would make the values most like those of a real site."""
    middle, typical = max(np.nanmedian(np.abs(written)), 1e-9), min(quantity.highest_mean, quantity.high) / 2
    return min(list(quantity.units)[1:], key=lambda unit: abs(np.log(middle * quantity.units[unit] / typical)))
