import numpy as np
import pandas as pd
import pytest

from omjax.weather.record import Record
from omjax.weather.wait_tables import WAVE_LIMITS_M, WINDOWS_H, wait_table


@pytest.mark.parametrize("seed", range(4))
def test_waits_equal_a_plain_loop(seed):
    random = np.random.default_rng(seed)
    times = pd.date_range("2001-02-10", periods=1500, freq="h", tz="UTC")
    waves, wind = np.repeat(random.integers(5, 25, (2, 300)), 5, axis=1) / [[10], [2]]
    waves[600:640] = np.nan
    record = Record("", pd.DataFrame({"wave_height_m": waves, "wind_speed_m_s": wind}, times), 10)
    table, known = wait_table(record, ((3, 8), (9, 2), (7, 7)), 11.0), np.isfinite(waves)
    for limit in (1.5, 2.3, 5):
        calm, place = np.tile((waves <= limit) & (wind <= 11), 3), np.argmin(abs(WAVE_LIMITS_M.values - limit))
        for window_h in (1, 7, 12):
            opens = np.array([calm[hour : hour + window_h].all() for hour in range(3000)])[np.tile(known, 2)]
            waits = np.array([np.argmax(opens[hour:]) for hour in range(known.sum())])
            summer = times.month[known] >= 3
            expected = waits[summer].mean(), waits[~summer].mean(), waits.mean()
            assert table.mean_h[:, place, list(WINDOWS_H.values).index(window_h)] == pytest.approx(expected)
        assert table.longest_h[place] == max(map(len, "".join(np.where(calm, "x", " ")).split()))
    assert table.longest_h[0] == 0 and table.mean_h[:, 0].min() > 0
