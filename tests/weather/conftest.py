from typing import NamedTuple

import pandas as pd
import pytest

import omjax
from omjax.errors import collected_notices


class Read(NamedTuple):
    hours: pd.DataFrame
    notices: str


@pytest.fixture
def noting(tmp_path, monkeypatch):
    """Reads a path, or else text, and gives its hours and its notices."""
    monkeypatch.chdir(tmp_path)

    def read(source, **options):
        if isinstance(source, str):
            (tmp_path / "w.csv").write_text(source, encoding="utf-8")
        with collected_notices() as notices:
            hours = omjax.read_weather("w.csv" if isinstance(source, str) else source, **options)
        return Read(hours, "\n".join(notices))

    return read
