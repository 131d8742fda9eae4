"""Tables with a row for each value, in which cells name the quantity and its unit, as Rijkswaterstaat's do."""

import dataclasses
import re

import pandas as pd

from omjax.weather.quantities import QUANTITIES
from omjax.weather.reading.cells import as_text
from omjax.weather.reading.names import meaning_of
from omjax.weather.reading.options import Options
from omjax.weather.reading.sheet import Sheet

_QUANTITY = re.compile(r"(?i)(grootheid|param(eter)?|variable|quantity|element|measurand)([ _.]*(\w+))?")
_VALUE = re.compile(r"(?i)value|val|result|numeriekewaarde|(meet)?waarde(\.waarde_numeriek)?|meting|(mess)?wert|verdi")
_UNIT = re.compile(r"(?i)(units?|eenheid|einheit|enhet)([ _.]*code)?")
_MOST_QUANTITIES = 200


def widened(sheet: Sheet, options: Options) -> Sheet:
    """A column for each quantity and unit, which is blank in the rows of the others. Any other table is unchanged."""
    names = list(sheet.cells.columns)
    named = {name.lower() for _, columns in options.columns for name in columns}
    values, units = list(filter(_VALUE.fullmatch, names)), list(filter(_UNIT.fullmatch, names))
    # A code is surer than a description.
    labels = sorted(filter(_QUANTITY.fullmatch, names), key=lambda name: "code" not in name.lower())
    if len(values) != 1 or not labels or named & {values[0].lower(), str(names.index(values[0]) + 1)}:
        return sheet
    if any(sheet.meaning(name).kind in QUANTITIES for name in names):
        return sheet
    sheet = sheet.whole()
    for label in labels:
        quantities = as_text(sheet.cells[label])
        known = list(quantities.unique())
        if len(known) <= _MOST_QUANTITIES and any(
            meaning_of(k).kind in QUANTITIES or k.lower() in named for k in known
        ):
            if units:
                quantities = (quantities + " (" + as_text(sheet.cells[units[0]]) + ")").str.removesuffix(" ()")
            text = as_text(sheet.cells[values[0]])
            wide = {name: text.where((quantities == name).to_numpy(bool), "") for name in quantities.unique() if name}
            others = sheet.cells.drop(columns=[*values, *labels, *units, *(name for name in wide if name in names)])
            return dataclasses.replace(sheet, cells=pd.concat([others, pd.DataFrame(wide)], axis=1))
    return sheet
