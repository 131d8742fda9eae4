"""From a column's cells to a quantity in its unit, with NaN where it is missing."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.errors import InputError, notify, quoted
from omjax.files.numbers import format_number
from omjax.weather.quantities import BAD_FLAGS, DIRECTIONS, QUANTITIES, WAVE_HEIGHT, WIND_SPEED, Quantity
from omjax.weather.reading.cells import as_text, holds_numbers, numbers
from omjax.weather.reading.options import Options
from omjax.weather.reading.sheet import Sheet
from omjax.weather.reading.units import units_in
from omjax.weather.runs import runs

MISSING_WORDS = ("", "nan", "na", "n/a", "n.a.", "#n/a", "#nv", "null", "none", "nil", "mm", "m", "missing", "?", "nd")
_NINES = np.array([9.9, 9.99, 9.999, 99, 99.9, 99.99, 99.999, 999, 999.9, 999.99, 999.999, 9999, 9999.9, 9999.99])
CODES = np.concatenate([_NINES, -_NINES, [-9, 99_999, -99_999, 999_999, -999_999, 32_767, -32_767, -32_768]])
_LONGEST_CALM_ROWS = 24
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
            advice = f"If the column is in another of {', '.join(quantity.units)}, say so, as {example}."
        problems = [
            f"{sheet.locate(row, column)}: {format_number(written[row])} {unit or quantity.unit} cannot be a "
            f"{quantity.label}, which is from {quantity.low:g} to {quantity.high:g} {quantity.unit}. {advice}"
            for row in wrong[:3]
        ]
        raise InputError(*problems, *([f"... and {len(wrong) - 3:,} more rows of {column}."] if len(wrong) > 3 else []))
    _report_oddities(sheet, column, key, values, unit, options)
    if key in DIRECTIONS:
        values = (values + 180 * meaning.towards) % 360
    turned = ", turned to where it comes from" if key in DIRECTIONS and meaning.towards else ""
    return Values(values, f"{column}, {f'in {unit}' if unit else f'taken as {quantity.unit}'}{turned}")


def _report_oddities(
    sheet: Sheet, column: str, key: str, values: NDArray[np.float64], unit: str | None, options: Options
) -> None:
    quantity, known = QUANTITIES[key], values[np.isfinite(values)]
    beside = [
        sheet.cells[other].iloc[0] for other in sheet.cells.columns if other.lower().startswith(("unit", "eenheid"))
    ]
    mentioned = [other for other in units_in(f"{sheet.about} {beside}") if other in quantity.units]
    reading = f"{sheet.name}: {quoted(column)} names no unit and was read in {quantity.unit}, but"
    if not unit and mentioned:
        notify(
            f"{reading} the file speaks of {mentioned[0]}. "
            f"If that is its unit, give {options.spelt('units', mentioned[0], key)}."
        )
    elif not unit and known.any() and not quantity.means[0] < known.mean() < quantity.means[1]:
        size = "low" if known.mean() < quantity.means[1] else "high"
        notify(
            f"{reading} its mean of {known.mean():.3g} is very {size}. "
            f"If it is in another, give {options.spelt('units', 'UNIT', key)}."
        )
    starts, lengths = runs(values == 0)
    if key in (WAVE_HEIGHT, WIND_SPEED) and len(starts) and lengths.max() > _LONGEST_CALM_ROWS:
        notify(
            f"{sheet.locate(starts[lengths.argmax()], column)}: the {quantity.label} is 0 for {lengths.max():,} rows, "
            f"which count as calm. If the sensor was out, give {options.spelt('missing', '0')}."
        )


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
        blank = words.isin([*MISSING_WORDS, *options.missing]) | words.str.fullmatch(r"[-–—*/.]+")
        if len(unread := rows[~blank.to_numpy(bool) & np.isnan(values[rows])]):
            raise InputError(
                *(
                    f"{sheet.locate(row, column)}: {quoted(cells.iloc[row])} is not a number. Correct it, or if it "
                    f"marks a missing value give {options.spelt('missing', str(cells.iloc[row])[:60])}."
                    for row in unread[:5]
                )
            )
    if f"{column}_QC" in sheet.cells:
        values[np.isin(numbers(sheet.cells[f"{column}_QC"]), BAD_FLAGS)] = np.nan
    if options.missing:
        values[np.isin(values, numbers(pd.Series(options.missing)))] = np.nan
    return values


def _is_code(written: NDArray[np.float64], scale: float, quantity: Quantity) -> NDArray[np.bool_]:
    """Where a number stands for a missing value. 99 is one among metres, but not among degrees or centimetres."""
    values, size = written * scale, np.abs(written)
    nines = np.isin(written, CODES) | ((size >= 1e19) & np.isfinite(size))
    if not nines.any():
        return nines
    others = values[~nines]
    lowest = quantity.low if (others < 0).any() else 0.0
    rare = np.abs(values) > quantity.rare
    alone = rare & (np.abs(values) > 1.5 * np.fmax.reduce(np.abs(others), initial=0.0))
    repeats = np.zeros(len(values), int)
    lengths = runs(nines)[1]
    repeats[nines] = np.repeat(lengths, lengths)
    stuck = (repeats >= np.where(rare, 3, _LONGEST_CALM_ROWS)) & (rare | ~np.isin(size, (9, 9.9, 99)))
    return nines & ((values < lowest) | (values > quantity.high) | alone | stuck)


def _likely_unit(written: NDArray[np.float64], quantity: Quantity) -> str:
    """The other unit that would make the values most like those of a real site."""
    middle, typical = max(np.nanmedian(np.abs(written)), 1e-9), min(quantity.means[1], quantity.high) / 2
    return min(list(quantity.units)[1:], key=lambda unit: abs(np.log(middle * quantity.units[unit] / typical)))
