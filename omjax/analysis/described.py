"""What the table of an analysis carries with it, so that it can be drawn and saved by itself."""

from typing import Any

import pandas as pd

from omjax._version import __version__
from omjax.models import Case


def described(table: pd.DataFrame, analysis: str, case: Case, model: str | None, **details: Any) -> pd.DataFrame:
    """The table, with plain data in its `attrs`."""
    scenario = case.scenario
    table.attrs = {
        "analysis": analysis,
        "version": __version__,
        "name": scenario.name,
        "currency": scenario.currency,
        "model": model or scenario.model,
        "weather": case.weather,
    }
    table.attrs.update(details.items())
    return table
