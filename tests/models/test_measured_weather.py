"""The storm-cycle model on a weather series."""

import itertools
import math

import jax
import numpy as np
import pandas as pd
import pytest
from scipy import optimize

import omjax

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

LIMITS = ["vessels.boat.wave_limit_m", "vessels.jack_up.wave_limit_m"]


@pytest.fixture(scope="module")
def weather():
    return omjax.generate_weather(years=8, seed=3)


@pytest.fixture(scope="module")
def file(weather, tmp_path_factory):
    path = tmp_path_factory.mktemp("site") / "hindcast.parquet"
    weather.to_parquet(path)
    return path


def storm_lengths(stormy):
    return np.array([len(list(spell)) for flag, spell in itertools.groupby(stormy) if flag])


@pytest.mark.parametrize("limit_m", [1.0, 1.62, 2.5])
def test_it_equals_the_model_on_statistics_counted_by_a_loop(owez, weather, limit_m):
    lengths = storm_lengths(weather["wave_height_m"] > limit_m)
    spread = np.mean(lengths**2) / lengths.mean() ** 2
    shape = optimize.brentq(lambda k: math.gamma(1 + 2 / k) / math.gamma(1 + 1 / k) ** 2 - spread, 0.3, 5)
    storms = {
        "wave_height_m": limit_m,
        "fraction": lengths.sum() / len(weather),
        "weibull_scale_h": lengths.mean() / math.gamma(1 + 1 / shape),
        "weibull_shape": shape,
    }
    farm = owez.replace(dict.fromkeys(LIMITS, limit_m))
    measured, given = omjax.evaluate(farm, weather=weather), omjax.evaluate(farm.replace({"site.storms": storms}))
    assert measured["storm_fraction.boat"] == pytest.approx(storms["fraction"], abs=0.003)
    assert measured["storm_length_h.boat"] == pytest.approx(lengths.mean(), rel=0.03)
    assert measured["downtime_h.storm"] == pytest.approx(given["downtime_h.storm"], rel=0.05)
    assert measured["availability"] == pytest.approx(given["availability"], abs=0.003)


def test_a_wind_limit_holds_at_10_m(owez, weather):
    high = weather.assign(wind_speed_m_s=weather["wind_speed_m_s"] * 10**0.1)
    high.attrs["wind_height_m"] = 100
    metrics = omjax.evaluate(owez.replace({"vessels.jack_up.wind_limit_m_s": 8}), weather=high)
    lengths = storm_lengths((weather["wave_height_m"] > 1.5) | (weather["wind_speed_m_s"] > 8))
    assert metrics["storm_fraction.jack_up"] == pytest.approx(lengths.sum() / len(weather), abs=0.005)
    assert metrics["storm_length_h.jack_up"] == pytest.approx(lengths.mean(), rel=0.04)


def test_a_failed_anemometer_does_not_discard_the_waves(owez, weather):
    july = weather.assign(wind_speed_m_s=weather["wind_speed_m_s"].where(weather.index.month == 7))
    with pytest.warns(omjax.Notice, match="too few for a wind limit"):
        metrics = omjax.evaluate(owez.replace({"vessels.boat.wind_limit_m_s": 40}), weather=july)
    assert metrics["storm_fraction.boat"] == pytest.approx((weather["wave_height_m"] > 1.5).mean(), abs=0.003)


def test_energy_is_the_power_curve_over_the_hours_at_hub_height(owez, weather):
    speeds, powers = np.array(owez.farm.power_curve).T
    power_kw = np.interp(weather["wind_speed_m_s"] * 7**0.1, speeds, powers, left=0, right=0).mean()
    metrics = omjax.evaluate(owez, weather=weather)
    assert metrics["energy_mwh"] / metrics["availability"] == pytest.approx(power_kw * 8.76 * 36 * 0.877, rel=5e-4)


def test_the_limit_is_smooth_and_monotone_on_rounded_heights(owez, weather, double):
    rounded, limits = weather.round(1), np.linspace(0.8, 3, 221)
    f = omjax.function(owez, weather=rounded)
    values, slopes = jax.jit(
        jax.vmap(lambda limit: jax.jvp(lambda x: f(dict.fromkeys(LIMITS, x))["downtime_h.storm"], (limit,), (1.0,)))
    )(limits)
    assert (slopes[limits > 1.3] < 0).all()
    smooth = limits[1:-1] > 1.3
    np.testing.assert_allclose(slopes[1:-1][smooth], ((values[2:] - values[:-2]) / 0.02)[smooth], rtol=0.02)


def test_single_precision_agrees_at_any_limit(owez, weather):
    grid = {LIMITS[0]: np.geomspace(0.01, 100, 60)}
    single, double = (
        omjax.sweep(owez, grid, weather=weather, metrics=["availability", "lcoe"], precision=precision)
        for precision in ("single", "double")
    )
    assert (np.diff(double["availability"]) > -1e-9).all()
    np.testing.assert_allclose(single, double, rtol=1e-4)


def test_missing_winters_do_not_make_the_year_calm(owez, weather):
    gappy = weather.copy()
    gappy[gappy.index.month.isin([11, 12, 1, 2]) & (gappy.index.year > 2003)] = np.nan
    stormy = (gappy["wave_height_m"].dropna() > 1.5).groupby(lambda time: time.month).mean()
    expected = np.average(stormy, weights=[31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
    assert omjax.evaluate(owez, weather=gappy)["storm_fraction.boat"] == pytest.approx(expected, abs=0.003)
    assert expected > (gappy["wave_height_m"].dropna() > 1.5).mean() + 0.03


@pytest.mark.parametrize(
    ("part", "message"),
    [
        (lambda w: w[["wave_height_m"]], "has no wind, so energy comes from site.wind"),
        (lambda w: w.iloc[:700], "does not have the wind of a whole year, so energy comes from site.wind"),
    ],
)
def test_a_series_that_lacks_something_says_so(owez, weather, part, message):
    with pytest.warns(omjax.Notice, match=message):
        metrics = omjax.evaluate(owez, weather=part(weather))
    own = omjax.evaluate(owez)
    assert metrics["energy_mwh"] / metrics["availability"] == pytest.approx(own["energy_mwh"] / own["availability"])


def test_without_waves_the_scenario_must_give_the_storms(owez, weather):
    wind = weather[["wind_speed_m_s"]]
    assert omjax.evaluate(owez, weather=wind)["availability"] == pytest.approx(omjax.evaluate(owez)["availability"])
    with pytest.raises(omjax.InputError, match="there is no wave height in it"):
        omjax.evaluate(owez.replace({"site.storms": None}), weather=wind)


def test_the_north_sea_stands_in_and_says_so(owez):
    with pytest.warns(omjax.Notice, match="no site.storms or site.wind, .* synthetic North Sea series stands in"):
        bare = omjax.evaluate(owez.replace({"site.storms": None, "site.wind": None}))
    pd.testing.assert_series_equal(bare, omjax.evaluate(owez, weather="north-sea"))


def test_a_scenario_finds_its_file_from_any_folder_and_after_saving(owez, weather, file, tmp_path, monkeypatch):
    owez.save(file.with_name("farm.yaml"))
    text = file.with_name("farm.yaml").read_text().replace("site:", "site:\n  weather: hindcast.parquet  # ours")
    file.with_name("farm.yaml").write_text(text)
    monkeypatch.chdir(file.parent.parent)
    farm = omjax.load(f"{file.parent.name}/farm.yaml")
    monkeypatch.chdir(tmp_path)
    farm.replace({"site.weather.shear": 0.1}).save("copy.yaml")
    assert "file: ../" in (saved := (tmp_path / "copy.yaml").read_text()) and "# assumed" in saved
    pd.testing.assert_series_equal(omjax.evaluate(omjax.load("copy.yaml")), omjax.evaluate(owez, weather=weather))


def test_what_is_said_of_one_file_is_not_applied_to_another(owez, weather, file):
    farm = owez.replace({"site.weather": {"file": "gone.csv", "wind_height_m": 90, "units": {"wave_height_m": "ft"}}})
    with pytest.raises(omjax.InputError, match=r"site\.weather\.file: there is no file .*gone\.csv"):
        omjax.evaluate(farm)
    pd.testing.assert_series_equal(omjax.evaluate(farm, weather=file), omjax.evaluate(owez, weather=weather))


def test_tuning_finds_the_wave_limit_that_a_requirement_asks_for(owez, weather, file):
    best = omjax.tune(
        owez, {LIMITS[0]: (1, 3)}, maximize="storm_fraction.boat", require="storm_fraction.boat<=0.3", weather=file
    )
    assert best.values[LIMITS[0]] == pytest.approx(weather["wave_height_m"].quantile(0.7), rel=0.01)
    assert best.scenario.site.weather.file == str(file)
