"""What was observed of a farm: a value for a metric or a sum of metrics, and how sure it is."""

import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from omjax.analysis.metric_kinds import group_of
from omjax.engine.metric_choice import unknown_metric
from omjax.errors import InputError
from omjax.files.numbers import parse_number
from omjax.files.tables import Table, frame_table, read_table

Observed: TypeAlias = "Mapping[str, Any] | pd.Series[float] | pd.DataFrame | str | os.PathLike[str]"

_USUAL_ERROR = 0.05
_AT_MOST_ONE = ("availability", "energy_availability", "availability_with")


class Observation(NamedTuple):
    """`error` is the standard deviation by which a misfit is measured."""

    name: str
    metrics: tuple[str, ...]
    value: float
    error: float


def observations(observed: Observed, available: Sequence[str]) -> list[Observation]:
    """All of them, or every problem with them."""
    if isinstance(observed, pd.DataFrame | str | os.PathLike):
        observed = _from_table(observed)
    found, problems = [], []
    for name, given in observed.items():
        try:
            found.append(_observation(str(name), given, available))
        except ValueError as error:
            problems.append(f"observed {name}: {error}")
    if problems or not found:
        raise InputError(*problems or ["nothing is observed. Give a metric and its value, such as availability=0.93."])
    return found


def _observation(name: str, given: Any, available: Sequence[str]) -> Observation:
    metrics = (name,) if name in available else tuple(part.strip() for part in name.split("+"))
    if unknown := [metric for metric in metrics if metric not in available]:
        raise ValueError(unknown_metric(unknown[0], available))
    parts = re.split(r"±|\+/?-", given) if isinstance(given, str) else np.ravel(np.array(given, object)).tolist()
    if len(parts) not in (1, 2):
        raise ValueError("expected a value, or a value and its error, as 0.93+-0.005.")
    value, is_share = parse_number(parts[0]), group_of(metrics[0]) in _AT_MOST_ONE
    if is_share and not 0 <= value <= 1:
        raise ValueError(f"it is a share from 0 to 1. For {value:g}%, write {value / 100:g}.")
    error = parse_number(parts[1]) if parts[1:] else _USUAL_ERROR * (1 - value if is_share else abs(value))
    if error <= 0:
        raise ValueError(f"it needs an error above zero, as {value:g}+-0.01.")
    return Observation(name, metrics, value, error)


def _from_table(source: pd.DataFrame | str | os.PathLike[str]) -> dict[str, Any]:
    def header_score(names: Sequence[str]) -> int:
        return sum(name.lower() in ("metric", "value", "error") for name in names)

    table = (
        frame_table(source, "observed") if isinstance(source, pd.DataFrame) else read_table(Path(source), header_score)
    )
    cells = table.cells.rename(columns=str.lower)
    if not {"metric", "value"} <= set(cells):
        raise InputError(f'{table.name}: expected the columns "metric" and "value", and perhaps "error".')
    names = cells["metric"].fillna("").astype(str).str.strip()
    if (names == "").any():
        raise InputError(f"{table.locate(int(np.argmax(names == '')), 'metric')}: name the metric.")
    if names.duplicated().any():
        raise InputError(f"{table.name}: {names[names.duplicated()].iloc[0]} is observed twice. Keep one.")
    given: dict[str, Any] = dict(zip(names, Table(table.name, cells, table.separator).numbers("value"), strict=True))
    if "error" in cells and (stated := cells["error"].fillna("").astype(str).str.strip() != "").any():
        errors = Table(table.name, cells[stated], table.separator).numbers("error")
        given |= {name: (given[name], error) for name, error in zip(names[stated], errors, strict=True)}
    return given
