"""Any result as a file for a spreadsheet, or for another program."""

import json
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from omjax._version import __version__
from omjax.engine.result_files import check_target, write_frame
from omjax.errors import InputError
from omjax.scenario import Scenario
from omjax.weather.quantities import WIND_SPEED

if TYPE_CHECKING:
    from omjax.analysis.history import History


def write_table(
    table: "pd.DataFrame | pd.Series[Any] | History", path: str | os.PathLike[str], *, scenario: Scenario | None = None
) -> None:
    """Write a table to a Parquet, CSV or xlsx file, or those of a history to an xlsx file or a folder of CSV files.

    An index that does more than count rows becomes the first columns. Text never becomes a formula, and the file is
    whole or absent. Parquet keeps the table's `attrs` and any `scenario` as JSON, under the key `omjax`.
    """
    if not isinstance(scenario, Scenario | None):
        raise InputError(f"scenario: expected a Scenario, but found a {type(scenario).__name__}.")
    if isinstance(table, pd.Series):
        table = table.to_frame("value").rename_axis(str(table.index.name or "metric"))
    if not isinstance(table, pd.DataFrame):
        _write_history(table, Path(path))
        return
    check_target(Path(path), len(table))
    details = json.loads(json.dumps(table.attrs, default=str))
    if "source" in details and "wind_height_m" in details:
        # The name of the wind's column is where a weather file says its height.
        if height_m := details["wind_height_m"]:
            table = table.rename(columns={WIND_SPEED: f"wind_speed_{height_m:g}m_m_s"})
        details = {"version": __version__, "weather": details["source"]}
    details |= {"scenario": scenario._to_data()} if scenario else {}
    counts_rows = table.index.names == [None] and pd.api.types.is_integer_dtype(table.index)
    try:
        write_frame(Path(path), table.reset_index(drop=counts_rows), {"format": 1, **details})
    except InputError:
        raise
    except (TypeError, ValueError) as error:
        raise InputError(f"{path}: this table cannot be written: {error}") from None


def _write_history(life: object, target: Path) -> None:
    from omjax.analysis.history import TABLES, History
    from omjax.engine.table_sets import prepared, write_tables

    if not isinstance(life, History):
        raise InputError(f"table: expected a DataFrame, a Series or a History, but found a {type(life).__name__}.")
    with prepared(target, {name: TABLES[name] for name in life._tables}):
        write_tables(target, {name: life[name] for name in life._tables})
