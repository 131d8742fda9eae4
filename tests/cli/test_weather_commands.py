import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import omjax

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")


@pytest.fixture
def site(run):
    """Two years in which every fourth day is a storm of 2.5 m, but for a gap of 2 h and one of 24 h."""
    times = pd.date_range("2001-01-01", periods=2 * 8760 - 48, freq="h")
    waves = np.where(np.arange(len(times)) // 24 % 4 == 3, 2.5, 0.5)
    waves[[5, 6, *range(24, 48)]] = np.nan
    wind = stats.weibull_min(2.2, scale=11).rvs(len(times), random_state=0)
    frame = pd.DataFrame({"Hs": waves, "Wind speed at 90 m": wind}, times)
    frame.to_csv("site.csv")
    return frame


def test_weather_describes_the_file(run, site):
    summary = json.loads(run("weather site.csv --json --wave-limit 1.5").stdout)
    assert (summary["first_hour"], summary["hours"]) == ("2001-01-01T00:00:00+00:00", len(site))
    waves = summary["columns"]["wave_height_m"]
    assert (waves["interpolated_h"], waves["missing_h"], waves["mean"]) == (2, 24, pytest.approx(site["Hs"].mean()))
    assert waves["longest_gaps"] == [{"from": "2001-01-02T00:00:00+00:00", "hours": 24}]
    assert summary["months"][1]["wave_height_m"] == pytest.approx(site["Hs"][site.index.month == 2].mean())
    (access,) = summary["access"]
    assert (access["storms"], access["mean_storm_h"], access["access"]) == (182, 24, pytest.approx(545 / 727))
    assert list(summary["wind"].values()) == pytest.approx([11, 2.2, 90], rel=0.02)
    assert summary["lacks"] == ["peak_period_s", "wave_direction_deg", "wind_direction_deg"]

    result = run("weather site.csv --plot site.png")
    assert "never counted as calm: 24 h" in result.stderr and Path("site.png").read_bytes().startswith(b"\x89PNG")
    fitted = dict(line.strip().split(": ", 1) for line in result.stdout.splitlines()[-2:])
    run(f"check owez --set 'site.wind={fitted['wind']}' --set 'site.storms={fitted['storms']}'")


@pytest.mark.parametrize("text", ["time,hs\n2020-01-01 00:00,1", "time,ws\n2020-01-01 00:00,5\n2020-01-01 01:00,6"])
def test_a_very_short_series_with_one_quantity(run, text):
    Path("short.csv").write_text(text)
    assert "lacks" in run("weather short.csv --plot short.svg").stdout


@pytest.mark.parametrize("ending", ["csv", "parquet", "xlsx"])
def test_the_hours_that_it_writes_read_back(run, site, ending):
    site.iloc[:200].to_csv("site.csv")
    run(f"weather site.csv --out hours.{ending}")
    written = omjax.read_weather(f"hours.{ending}")
    pd.testing.assert_frame_equal(written, omjax.read_weather("site.csv"))
    assert written.attrs["wind_height_m"] == 90


def test_generate_is_the_python_function(run, site):
    run("weather site.csv --generate 1 --seed 4 --out made.parquet")
    pd.testing.assert_frame_equal(
        omjax.read_weather("made.parquet"), omjax.generate_weather("site.csv", years=1, seed=4)
    )


def test_windows_prints_writes_and_draws(run, site):
    command = "windows site.csv --wave-limit 1:3:2 --wind-limit 50 --window 24,72 --starts 1Apr,1Oct"
    options = {"wave_limit_m": [1, 3], "wind_limit_m_s": 50, "window_h": [24, 72], "starts": ["04-01", "10-01"]}
    expected = omjax.weather_windows("site.csv", **options)
    assert "waves up to 3 m, wind up to 50 m/s" in run(f"{command} --out w.xlsx --plot w.png").stdout
    assert Path("w.png").read_bytes().startswith(b"\x89PNG")
    for table in (
        pd.read_excel("w.xlsx", engine="calamine"),
        pd.DataFrame(json.loads(run(f"{command} --json").stdout)),
    ):
        pd.testing.assert_frame_equal(table, expected, check_dtype=False)


def test_each_caller_is_told_its_own_option(run):
    Path("w.csv").write_text("time,hs\n01/02/2020 00:00,1\n01/02/2020 01:00,2")
    assert "--day-order dmy for 01 February" in run("windows w.csv", 2).stderr
    assert "2020-01-02" in run("weather w.csv --day-order mdy").stdout
    assert "site.weather.day_order=dmy" in run("check owez --weather w.csv", 2).stderr
    assert "no annual figure" in run("check owez --weather w.csv --set site.weather.day_order=dmy").stderr


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("weather gone.csv", "there is no such file"),
        ("evaluate owez --weather gone.csv", "there is no file"),
        ("weather site.csv --out site.csv", "is an input"),
        ("sweep owez --weather site.csv --vary site.distance_km=9,10 --out site.csv", "is an input"),
        ("weather site.csv --column Hs", "expected QUANTITY=NAME"),
        ("windows site.csv --window 6:48", "LO:HI:N"),
        ("windows site.csv --wind-sector 340-20", "there is no wind direction"),
        ("windows site.csv --wave-limit 1:5:30 --plot w.png", "a panel for each set of limits"),
    ],
)
def test_mistakes(run, site, command, message):
    assert message in run(command, 2).stderr


def test_evaluate_names_its_weather(run, site):
    assert "site.csv" in run("evaluate owez --weather site.csv").stdout
    assert "on the synthetic North Sea series" in run("evaluate dinwoodie --model storm-cycle").stdout


@pytest.mark.parametrize("command", ["weather", "evaluate", "import-wombat base.yaml"])
def test_a_missing_argument_is_named(run, command):
    assert "Missing" in run(command, 2).stderr
