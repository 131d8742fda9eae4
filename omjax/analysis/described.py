"""What the table of an analysis carries with it, so that it can be drawn and saved by itself."""

from typing import Any

import pandas as pd

from omjax._version import __version__
from omjax.models import Case
from omjax.models.catalogue import name_of
from omjax.models.emulator import emulated
from omjax.models.model import Choice


def described(table: pd.DataFrame, analysis: str, case: Case, model: Choice | None, **details: Any) -> pd.DataFrame:
    """The table, with plain data in its `attrs`."""
    scenario = case.scenario
    table.attrs = {
        "analysis": analysis,
        "version": __version__,
        "name": scenario.name,
        "currency": scenario.currency,
        "model": name_of(model or scenario.model),
        "weather": case.weather,
    }
    table.attrs.update(details.items())
    table.attrs.update(emulated(model, [*table.index, *table.columns, details.get("metric", "")]).items())
    return table
