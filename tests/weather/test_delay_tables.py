"""The storms that hold up a job, against a walk through the series."""

import numpy as np
import pandas as pd
import pytest

from omjax.weather.delay_tables import LENGTHS_H, storm_hours
from omjax.weather.reading import Options, read_record
from omjax.weather.storm_tables import WAVES, WINDS


def walked(stormy, calm_h):
    """From the middle of each hour. The series starts again at its end."""
    halves = np.tile(np.repeat(stormy, 2), 8)
    calm, storm = np.append(0, (~halves).cumsum()), np.append(0, halves.cumsum())
    starts = 2 * np.arange(len(stormy)) + 1
    ends = np.searchsorted(calm, calm[starts] + max(2 * calm_h, 1))
    return (storm[ends] - storm[starts]) / 2


@pytest.fixture(scope="module", params=[(0, False), (1, True)], ids=["whole", "gaps and a storm at the new year"])
def series(request):
    seed, awkward = request.param
    random = np.random.default_rng(seed)
    waves, wind = (np.repeat(random.gamma(4, mean / 4, 8760), random.integers(1, 30, 8760))[:8760] for mean in (1.5, 8))
    if awkward:
        waves[:40] = waves[-70:] = 6
    frame = pd.DataFrame(
        {"wave_height_m": waves.round(1), "wind_speed_m_s": wind.round()}, pd.date_range("2021", periods=8760, freq="h")
    )
    if awkward:
        frame.iloc[2300:2400] = np.nan
    return frame


@pytest.mark.filterwarnings("ignore::omjax.Notice")
@pytest.mark.parametrize("with_wind", [False, True])
def test_storm_hours_equal_a_walk(series, with_wind):
    record, known = read_record(series, Options()), series.dropna()
    table = storm_hours(record, with_wind)
    weights = record.season_weights(series.notna().all(axis=1).to_numpy())[series.notna().all(axis=1)]
    for limit_m in (1.0, 2.0):
        wave, wind = np.searchsorted(WAVES.limits, limit_m), np.searchsorted(WINDS.limits, 11)
        stormy = (known.wave_height_m > WAVES.limits[wave]) | with_wind & (known.wind_speed_m_s > WINDS.limits[wind])
        for length in (0, 1, 4, 10):
            hours = walked(stormy.to_numpy(), LENGTHS_H[length])
            expected = [np.average(hours, weights=weights * (known.index.month % 12 // 3 == k)) for k in range(4)]
            ours = table[:, wave, wind, length] if with_wind else table[:, wave, length]
            np.testing.assert_allclose(ours, expected, rtol=1e-9)
