import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import omjax
from tests.importing.editing import CONFIG


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = shutil.copytree(Path(__file__).with_name("skerry"), tmp_path_factory.mktemp("wombat") / "skerry")
    times = pd.date_range("2010-01-01", "2012-12-31 23:00", freq="h")
    swell = np.sin(np.arange(len(times)) / 40)
    weather = {"datetime": times.strftime("%m/%d/%Y %H:%M"), "windspeed": 9 + 4 * swell, "waveheight": 1.2 + swell}
    (folder / "weather").mkdir()
    pd.DataFrame(weather).round(2).to_csv(folder / "weather/site.csv", index=False)
    return folder


@pytest.fixture(scope="module")
def imported(original):
    return omjax.import_wombat(original / CONFIG, original.parent / "farm.yaml")


@pytest.fixture
def project(original, tmp_path):
    return shutil.copytree(original, tmp_path / "skerry")
