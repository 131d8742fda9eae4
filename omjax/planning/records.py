"""What every plan can do."""

import dataclasses
import datetime
from typing import Any

import pandas as pd


@dataclasses.dataclass(frozen=True, eq=False)
class Plan:
    """The result of a program."""

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as `--json` prints it. A table becomes a list of rows."""
        return {field.name: _plain(getattr(self, field.name)) for field in dataclasses.fields(self)}


def _plain(value: Any) -> Any:
    if isinstance(value, pd.DataFrame):
        flat = value.reset_index(drop=value.index.name is None)
        rows = flat.astype(object).where(flat.notna(), None).to_dict("records")
        return [{str(key): _plain(cell) for key, cell in row.items()} for row in rows]
    return value.isoformat()[:10] if isinstance(value, datetime.date) else value
