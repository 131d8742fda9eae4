"""The columns of a weather file of any kind, before they are interpreted."""

import collections
import dataclasses
import datetime
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import pandas as pd

from omjax.errors import InputError, quoted, suggestion
from omjax.weather.reading.names import Meaning, meaning_of


class NoWeatherError(InputError):
    """The file holds no series of wind or waves, so in an archive it is passed over."""


class Point(NamedTuple):
    """The point of a grid that was read, and how far it is from the site if that was given."""

    latitude: float
    longitude: float
    distance_km: float | None

    def __str__(self) -> str:
        far = "" if self.distance_km is None else f", {self.distance_km:,.1f} km from the site"
        return f"latitude {round(self.latitude, 4):g}, longitude {round(self.longitude, 4):g}{far}"


@dataclass(frozen=True)
class Sheet:
    """Columns with distinct names. The index holds the row numbers that the user sees."""

    name: str
    cells: pd.DataFrame
    notes: dict[str, str] = field(default_factory=dict)
    """What the file says of a column apart from its name, such as the unit in a row below it."""
    given: dict[str, Meaning] = field(default_factory=dict)
    """The meaning of each column for which more than its name and note is known."""
    zone: datetime.tzinfo | None = None
    """The zone of its times, where the file gives one above the table."""
    about: str = ""
    """The text above the table."""
    senses: frozenset[str] = frozenset()
    """The columns of which the file says whether a direction is from or towards."""
    point: Point | None = None
    rest: Iterable[pd.DataFrame] = ()
    """The further blocks of rows of a long text. They can be gone through once."""
    day_orders: dict[str, str] = field(default_factory=dict)
    """The order of day and month that a column's earlier rows have shown."""

    def whole(self) -> "Sheet":
        """With all its rows in `cells`."""
        return dataclasses.replace(self, cells=pd.concat([self.cells, *self.rest]), rest=())

    def label(self, column: str) -> str:
        """A column's name with its note."""
        return f"{column} ({note})" if (note := self.notes.get(column)) else column

    def meaning(self, column: str) -> Meaning:
        """What a column holds."""
        return self.given.get(column) or meaning_of(self.label(column))

    def locate(self, position: Any, column: str) -> str:
        """The start of a message about one cell."""
        return f"{self.name} row {self.cells.index[position]}  {column}"

    def split_names(self, names: Sequence[str]) -> Sequence[str]:
        """Several names may be given as one text, such as date+hour."""
        if len(names) == 1 and names[0].lower() not in map(str.lower, self.cells.columns):
            return [part.strip() for part in re.split(r"[+,]", names[0])]
        return names

    def find(self, wanted: str) -> str:
        """The column that a user names, by its name in any letter case or by its number from 1."""
        names = list(self.cells.columns)
        for spell in (str, str.lower, lambda name: name.partition("(")[0].strip().lower()):
            if len(found := [name for name in names if spell(name) == spell(wanted)]) == 1:
                return found[0]
        if wanted.isdecimal() and 1 <= int(wanted) <= len(names):
            return names[int(wanted) - 1]
        raise InputError(f"{self.name}: there is no column {quoted(wanted)}. {suggestion(wanted, names)}")


def distinct(names: Iterable[str]) -> list[str]:
    """Names for columns that have none, or the same as another."""
    seen: collections.Counter[str] = collections.Counter()
    result = []
    for position, name in enumerate(names, 1):
        seen[name] += 1
        result.append(f"column {position}" if not name else name + "'" * (seen[name] - 1))
    return result
