"""The `finance` section: prices, capital and the availability warranty."""

import dataclasses
import hashlib
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import PlainSerializer, PlainValidator, ValidationInfo, model_validator

from omjax.errors import InputError, quoted
from omjax.files.text import read_bytes
from omjax.scenario.kinds import Money, Share
from omjax.scenario.section import Range, Section
from omjax.scenario.table_headers import MONEY
from omjax.scenario.weather_file import Text, whole_path

PRICE, LIMIT_MB = Range(high=1e9), 500
_YEAR, _LONGEST_LIFE = Range(1, 2500, whole=True), 200
_YEARS = re.compile(r"^(calendar |operating |project )?(year|yr)\b", re.IGNORECASE)
_PRICES = re.compile(r"price|tariff|(?<![a-z])[km]wh\b", re.IGNORECASE)

Prices = tuple[tuple[int, float], ...]


def price_columns(names: Sequence[str]) -> list[str]:
    """Those whose headings speak of a price."""
    named = [name for name in names if re.search("price|tariff", name, re.IGNORECASE)]
    return named or [name for name in names if _PRICES.search(name)]


def to_per_mwh(file: str, heading: str) -> float:
    """The factor on a column of prices, from the unit in its heading."""
    words = heading.lower().replace("_", " ")
    is_by_kwh, is_in_cents = "kwh" in words, bool(re.search(r"\b(c|ct|cents?|p|pence|øre|öre)\s*(/|per\b)|¢", words))
    if re.search(r"(?<![km])wh\b|\b(000s?|thousands?|k(eur|gbp|usd))\b|k[€£$]", words):
        raise InputError(f"{file}  column {quoted(heading)}: give the prices for a MWh, and head it price_per_mwh.")
    return (1000.0 if is_by_kwh else 1.0) / (100 if is_in_cents else 1)


def _check_prices(value: object, info: ValidationInfo) -> Prices:
    """By year of the life. Calendar years are counted from the first that is given."""
    if isinstance(value, str | Path):
        rows = _read(Path(whole_path(value, (info.context or {}).get("folder", Path()))))
    elif isinstance(value, Mapping | list | tuple):
        pairs = value.items() if isinstance(value, Mapping) else enumerate(value, 1)
        rows = [("", year, price) for year, price in pairs]
    else:
        raise ValueError("expected years with their prices, as {1: 90, 2: 85}, or the path of such a table.")
    prices: dict[int, float] = {}
    for place, year, price in rows:
        try:
            if (year := int(_YEAR.check(year))) in prices:
                raise ValueError(f"year {year} is given twice. Keep one.")
            prices[year] = PRICE.check(price)
        except ValueError as error:
            raise ValueError(f"{place}{error}") from None
    if not prices:
        raise ValueError("it has no prices.")
    if lacking := sorted(set(range(min(prices), max(prices))) - prices.keys()):
        raise ValueError(f"year {lacking[0]} has no price. Give every year from {min(prices)} to {max(prices)}.")
    start = min(prices) - 1 if min(prices) > _LONGEST_LIFE else 0
    return tuple((year - start, prices[year]) for year in sorted(prices)[:_LONGEST_LIFE])


def _read(path: Path) -> list[tuple[str, Any, Any]]:
    from omjax.files.tables import read_table

    table = read_table(path, lambda names: any(map(_YEARS.search, names)) + bool(price_columns(names)))
    years = [name for name in table.cells.columns if _YEARS.search(name)]
    others = [name for name in table.cells.columns if name not in years]
    prices = price_columns(others) or others
    if len(years) != 1 or len(prices) != 1:
        raise InputError(
            f'{path}: expected one column of years and one of prices, headed as in "year,price_per_mwh", but found '
            f"{', '.join(table.cells.columns)}. Prices by the hour go in finance.price_by_hour."
        )
    table, units = table.units_row([*years, *prices])
    bare = table.cells[prices[0]].astype("string").fillna("").str.lower().str.replace(MONEY, "", regex=True)
    table = dataclasses.replace(table, cells=table.cells.assign(**{prices[0]: bare}))
    values = table.numbers(prices[0]) * to_per_mwh(str(path), f"{prices[0]} {units[prices[0]]}".strip())
    places = (f"{path} row {row}: " for row in table.cells.index)
    return list(zip(places, table.numbers(years[0]), values, strict=True))


def _check_file(value: object, info: ValidationInfo) -> str:
    """The file is opened only when a model runs."""
    if not isinstance(value, str | os.PathLike) or not os.fspath(value):
        raise ValueError("expected the path of a table of times and prices.")
    return whole_path(value, (info.context or {}).get("folder", Path()))


class HourlyPrices(Section):
    """A [series of prices](money.md#prices), which takes the place of `finance.price_per_mwh`."""

    file: Annotated[str, PlainValidator(_check_file)]
    """The path of a table of times and prices. `price_by_hour: FILE` is short for this."""
    column: Text | None = None
    """The column of prices, by name or by number from 1, where it has several."""
    time_column: Text | None = None
    """The column of times, or a list of them, where its heading does not say so."""
    day_order: Literal["dmy", "mdy", "ymd"] | None = None
    """`dmy`, `mdy` or `ymd`, where its dates can be read in two ways."""
    time_zone: str | None = None
    """The zone of times that name none, as `+01:00` or `Europe/Berlin`. Without it, UTC."""

    @model_validator(mode="before")
    @classmethod
    def _from_path(cls, data: Any) -> Any:
        return {"file": data} if isinstance(data, str | os.PathLike) else data

    def _digest(self) -> str:
        """What tells its file from another, wherever that has moved."""
        return hashlib.sha256(read_bytes(Path(self.file), LIMIT_MB)).hexdigest()


class Warranty(Section):
    """A promise of availability, which is [settled year by year](money.md#an-availability-warranty)."""

    availability: Share
    """The level that is promised."""
    damages_per_point: Money = 0.0
    """Due for each percentage point by which a year falls short."""
    years: Annotated[int, Range(1, 200, whole=True)] | None = None
    """The years from the start for which it holds. Without it, the whole life."""
    basis: Literal["time", "energy"] = "time"
    """Availability by `time` or by `energy`."""
    damages_are: Literal["apart", "received", "paid"] = "apart"
    """They are shown `apart` from the cash flow, or count in it as `received` or as `paid`."""


class Finance(Section):
    """Prices and capital. All money is that of the farm's first year."""

    price_per_mwh: Annotated[float, PRICE]
    """Value of energy, for revenue and lost revenue."""
    price_by_year: Annotated[Prices, PlainValidator(_check_prices), PlainSerializer(dict)] | None = None
    """Year: price of a MWh, or the path of such a table. Other years have `price_per_mwh`."""
    price_by_hour: HourlyPrices | None = None
    discount_rate: Share = 0.0
    """Real rate, a year."""
    inflation: Share = 0.0
    """The rise of all costs in a year, from the second year on."""
    price_indexation: Share = 1.0
    """The share of inflation that the price of energy follows. It is 0 for a contract at a fixed price."""
    capex: Money = 0.0
    """Investment at the start."""
    decommissioning: Money = 0.0
    """Cost at the end of the farm's life."""
    fixed_cost_per_year: Money = 0.0
    """Insurance, port, management and other costs that no strategy changes."""
    warranty: Warranty | None = None
