import itertools

import numpy as np
import pandas as pd
import pytest
from scipy import signal

import omjax


@pytest.fixture(scope="module")
def site():
    """Twelve years from a model unlike the generator's: waves that grow with the square of the wind, and decay."""
    times = pd.date_range("1990-01-01", "2002-01-01", freq="h", inclusive="left")
    noise = np.random.default_rng(5).standard_normal((2, len(times)))
    gusts = signal.lfilter([1], np.poly([0.96, 0.6]), noise)
    wind = 6 * np.hypot(*gusts / gusts.std()) * (1 + 0.25 * np.cos(2 * np.pi * times.day_of_year.to_numpy() / 365))
    waves = 0.3 + signal.lfilter([0.12], [1, -0.88], 0.016 * wind**2)
    return omjax.read_weather(pd.DataFrame({"hs": waves, "ws_80m": wind}, times))


@pytest.fixture(scope="module")
def copy(site):
    return omjax.generate_weather(site, years=40, seed=1)


def mean_spell_h(flags):
    return np.mean([len(list(spell)) for flag, spell in itertools.groupby(flags) if flag])


@pytest.mark.parametrize("limit_m", [1, 1.5, 2])
def test_access_and_the_lengths_of_storms_and_calms(site, copy, limit_m):
    real, made = ((frame["wave_height_m"] > limit_m).to_numpy() for frame in (site, copy))
    assert made.mean() == pytest.approx(real.mean(), abs=0.02)
    assert mean_spell_h(made) == pytest.approx(mean_spell_h(real), rel=0.15)
    assert mean_spell_h(~made) == pytest.approx(mean_spell_h(~real), rel=0.15)


def test_seasons_distributions_and_the_link_of_wind_and_waves(site, copy):
    np.testing.assert_allclose(copy.groupby(copy.index.month).mean(), site.groupby(site.index.month).mean(), rtol=0.1)
    np.testing.assert_allclose(copy.quantile([0.1, 0.5, 0.9, 0.99]), site.quantile([0.1, 0.5, 0.9, 0.99]), rtol=0.05)
    for lag in (-6, 0, 6):
        real, made = (frame["wave_height_m"].corr(frame["wind_speed_m_s"].shift(lag)) for frame in (site, copy))
        assert made == pytest.approx(real, abs=0.08)
    assert copy.attrs["wind_height_m"] == 80


def test_a_seed_fixes_the_series():
    first, again, other = (omjax.generate_weather(years=1, seed=seed) for seed in (7, 7, 8))
    assert len(first) == 8760 and first.equals(again) and not first.equals(other)


def test_the_built_in_series_is_like_its_source():
    """58°N 1.5°W has a mean wave height of 1.7 m."""
    north_sea = omjax.read_weather("north-sea")
    waves = north_sea["wave_height_m"]
    assert waves.mean() == pytest.approx(1.7, abs=0.1) and north_sea.min().min() >= 0
    assert waves[waves.index.month == 1].mean() > 1.5 * waves[waves.index.month == 7].mean()


def test_a_short_series_with_a_gap_and_no_wind(site):
    short = site[["wave_height_m"]].iloc[:1400].copy()
    short.iloc[300:400] = np.nan
    with pytest.warns(omjax.Notice) as notices:
        made = omjax.generate_weather(short, years=5)
    assert "too little of Mar, Apr" in str(notices[-1].message)
    assert list(made) == ["wave_height_m"] and made.notna().all().all()
    assert made.mean().item() == pytest.approx(short.mean().item(), rel=0.15)


def test_constant_weather_stays_constant(site):
    assert (omjax.generate_weather(site.iloc[:8760] * 0 + 2, years=1).round(9) == 2).all().all()


def test_too_little_is_refused(site):
    with pytest.raises(omjax.InputError, match="needs a month with at least 168 h"):
        omjax.generate_weather(site.iloc[:100])
    with pytest.raises(omjax.InputError, match="years: expected a whole number from 1 to 200"):
        omjax.generate_weather(years=201)
