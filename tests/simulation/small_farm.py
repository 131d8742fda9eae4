"""A farm that is small enough to work by hand, and a sea that is calm but for the storms that a test names."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import omjax

# The voyage takes 1 h, a move between neighbours 0.5 h, and one along the diagonal 0.707 h.
FARM = """
format: 1
model: simulation
farm: {turbines: 4, life_years: 1, capacity_factor: 0.5, rated_power_kw: 2000}
site: {distance_km: 12, spacing_km: 6}
crew: {technicians: 4, shift_start_h: 7, shift_h: 12}
vessels:
  boat: {speed_km_h: 12, transfer_h: 0.25, wave_limit_m: 1.5, passengers: 12, day_rate: 100}
service:
  check: {interval_h: 8760, duration_h: 6, technicians: 2, vessel: boat, parts_cost: 10}
finance: {price_per_mwh: 100}
simulation: {histories: 2}
"""


def small_farm():
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "farm.yaml")).write_text(FARM)
        return omjax.load(path)


def sea(*storms, years=1):
    """Waves of 1 m. A storm has its start, its end and perhaps its height, which is else 3 m."""
    waves = np.ones(8760 * years)
    for start, end, *height in storms:
        waves[start:end] = height[0] if height else 3
    return pd.DataFrame({"hs": waves}, pd.date_range("2001-01-01", periods=len(waves), freq="h", tz="UTC"))


def live(changes, *storms):
    return omjax.history(small_farm().replace(changes), weather=sea(*storms))


def check(table, columns, expected, within=1e-9):
    np.testing.assert_allclose(table[columns.split()].to_numpy(float), np.array(expected, float), atol=within)


def fails_at(hours, **keys):
    """A failure whose life deviates by 0.001%, which is minutes."""
    return {"mtbf_h": hours, "uncertainty_level": 1, "technicians": 2, "vessel": "boat", "repair_h": 6} | keys
