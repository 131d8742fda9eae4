"""Fuel in the models that do not follow each voyage, and the energy of wave devices in all."""

import numpy as np
import pandas as pd
import pytest

import omjax

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

FARM = """
format: 1
farm:
  devices: 200
  life_years: 2
  period_ratio: 0.9
  power_matrix: {1: {6: 10, 9: 40}, 2: {6: 50, 9: 100}}
site: {distance_km: 30}
crew: {technicians: 200, shift_h: 12}
vessels:
  boat: {count: 2, passengers: 20, speed_km_h: 30, wave_limit_m: 4, power_kw: 1000, fuel_kg_per_litre: 0.8}
  crane:
    {hire: on_request, round_the_clock: true, speed_km_h: 10, power_kw: 5000, co2_kg_per_kg: 3, mobilisation_cost: 1}
failures:
  small: {rate_per_year: 1, repair_h: 10, technicians: 2, vessel: boat}
  lift: {rate_per_year: 0.05, repair_h: 24, technicians: 2, vessel: crane}
finance: {price_per_mwh: 100}
"""
TIMES = pd.date_range("2001-01-01", periods=8760, freq="h", tz="UTC")
# A third each: between four cells, within half a step of a corner, and outside the matrix.
SEA = pd.DataFrame({"hs": np.tile([1.5, 2.4, 2.6], 2920), "tp": np.tile([7.5 / 0.9, 11, 8], 2920)}, TIMES)


@pytest.fixture(scope="module")
def farm(tmp_path_factory):
    (path := tmp_path_factory.mktemp("waves") / "farm.yaml").write_text(FARM)
    return omjax.load(path)


@pytest.mark.parametrize("model", ["storm-cycle", "backlog"])
def test_fuel_follows_the_use_of_the_vessels(farm, model):
    """A job takes one team one shift, and the boat sails on the days that have any: 2 h under way, 10 h standing by."""
    boats, lifts = (
        omjax.evaluate(farm.replace({f"failures.{name}.rate_per_year": 0}), model=model, weather=SEA)
        for name in ("lift", "small")
    )
    days = 365 * -np.expm1(-200 * boats["failures_per_year.small"] / 365)
    assert boats["fuel_kg"] == pytest.approx(days * 200 * (2 * 0.8 + 10 * 0.2), rel=0.01)
    assert (boats["fuel_litres"], boats["co2_kg"]) == pytest.approx(boats["fuel_kg"] * np.array([1.25, 3.206]))
    hires = lifts["cost.mobilisation"]
    assert lifts["fuel_kg"] == pytest.approx(1000 * (hires * 6 * 0.8 + lifts["on_hire.crane"] * 8760 * 0.2))
    assert lifts["co2_kg"] == pytest.approx(3 * lifts["fuel_kg"])
    assert boats["energy_mwh"] / boats["energy_availability"] == pytest.approx(200 * 8.76 * (50 + 100 + 0) / 3)


def test_a_matrix_needs_periods_unless_a_capacity_factor_takes_its_place(farm):
    with pytest.raises(omjax.InputError, match=r"farm\.power_matrix: it needs wave heights and periods"):
        omjax.evaluate(farm, weather=SEA[["hs"]])
    metrics = omjax.evaluate(farm.replace({"farm.capacity_factor": 0.25}), weather=SEA[["hs"]])
    assert metrics["energy_mwh"] / metrics["energy_availability"] == pytest.approx(200 * 8.76 * 25)
