"""Every farm model on a farm with no weather, no voyage and crews that are always there."""

from pathlib import Path

import pandas as pd
import pytest

import omjax
from omjax.models import farm_models

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

CALM = pd.DataFrame(
    {"wave_height_m": 0.5, "wind_speed_m_s": 12.0}, pd.date_range("2001-01-01", "2002-12-31 23:00", freq="h")
)
# A turbine runs for 8760 / 4 h, and is then down for 24 h.
BY_HAND = 2190 / (2190 + 24)
# With 16 histories, the simulation sees 12,700 failures, so its downtime has a standard error of 0.9%.
TOLERANCE = {"simulation": 0.03, "backlog": 0.02, "operations": 0.02}


@pytest.fixture(scope="module")
def farm():
    scenario = omjax.load(Path(__file__).parents[1] / "inputs/shift24.yaml")
    return scenario.replace({"simulation.histories": 16})


@pytest.mark.parametrize("model", farm_models())
def test_a_failure_costs_its_repair_and_no_more(farm, model):
    found = omjax.evaluate(farm, model=model, weather=CALM)
    assert 1 - found["availability"] == pytest.approx(1 - BY_HAND, rel=TOLERANCE.get(model, 0.002))


@pytest.mark.parametrize(("shifts", "shift_h", "wait_h"), [(1, 24, 0), (2, 12, 0), (1, 12, 12)])
def test_vessel_queue_waits_for_a_shift_only_if_there_is_a_night(farm, shifts, shift_h, wait_h):
    crew = {"crew.shifts_per_day": shifts, "crew.shift_h": shift_h}
    found = omjax.evaluate(farm.replace(crew), model="vessel-queue")
    assert found["downtime_h.shift"] == pytest.approx(wait_h * found["failures_per_year.minor"], rel=1e-3)
