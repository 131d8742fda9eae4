import numpy as np
import pandas as pd
import pytest

from omjax import InputError
from omjax.weather.reading import Options
from omjax.weather.reading.forecast import read_forecast

WIND = [[5.0, 9.5, 3.0], [5.0, 11.0, 4.5]]
LONG = "date,member,wind_m_s\n" + "".join(f"2026-06-{d + 13},{m},{WIND[m][d]}\n" for d in range(3) for m in range(2))


@pytest.fixture
def read(tmp_path):
    def from_text(text):
        (tmp_path / "forecast.csv").write_text(text, encoding="utf-8")
        return read_forecast(tmp_path / "forecast.csv", Options("forecast"), 8, 8, 0.1)

    return from_text


@pytest.mark.parametrize(
    "text",
    [
        LONG,
        "\ufeffWeek 24\n\nDate;Ensemble member;Wind speed (m/s)\n13.06.2026;A;5\n14.06.2026;;9,5\n15.06.2026;;3\n"
        "15.06.2026;B;4,5\n14.06.2026;;11\n13.06.2026;;5\n",
        "time,wind_speed_10m (km/h),wind_speed_10m_member01 (km/h)\n"
        "2026-06-13,18,18\n2026-06-14,34.2,39.6\n2026-06-15,10.8,16.2\n",
        "date,wind member 1,wind member 2\n2026-06-13T00:00+02:00,5,5\n"
        "2026-06-14T00:00+02:00,9.5,11\n2026-06-15T00:00+02:00,3,4.5\n",
    ],
)
def test_layouts_give_the_same_members(read, text):
    forecast = read(text)
    assert forecast.first == pd.Timestamp("2026-06-13")
    np.testing.assert_allclose(sorted(forecast.columns["wind_speed_m_s"].mean(axis=-1).tolist()), WIND)


def test_a_spreadsheet_gives_the_same(tmp_path):
    frame = pd.DataFrame({"Day": [1, 2, 3] * 2, "Member": [1, 1, 1, 2, 2, 2], "Power (MW)": np.ravel(WIND) / 10})
    frame.to_excel(tmp_path / "forecast.xlsx", index=False, startrow=2, engine="xlsxwriter")
    forecast = read_forecast(tmp_path / "forecast.xlsx", Options("forecast"), 8, 8, 0.1)
    assert forecast.first is None
    np.testing.assert_allclose(forecast.columns["power_kw"][..., 0], np.array(WIND) * 100)


def test_rows_some_hours_apart_are_joined_by_lines_and_cut_at_the_shift(read):
    forecast = read("time,Hs\n" + "".join(f"2026-06-{13 + h // 24} {h % 24:02}:00,{h / 10}\n" for h in range(6, 49, 6)))
    assert forecast.first == pd.Timestamp("2026-06-13")
    np.testing.assert_allclose(forecast.columns["wave_height_m"][0, 0], np.arange(8, 32) / 10)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LONG.replace("member", "run"), 'rows 4 and 5 are for the same time.*column "member"'),
        ("day,power_p10_kw,power_p90_kw\n1,2,3\n", "could each be the power"),
        ("day,power\n1,2\n", "names no unit"),
        ("day,power_kw\n1,-2\n", "row 2  power_kw: a power cannot be negative"),
        ("day,wind\n1.5,2\n", "row 2  day: expected the number of a day"),
        ("day,wind\n3,2\n", "Start it with today"),
        ("date,wind\n2026-06-01,2\n2062-06-02,3\n", "Check its dates"),
        ("date,wind\n01/06/2026,2\n", "schedule.forecast.day_order"),
    ],
)
def test_faults_are_named(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize("clock", ["12:00-04:00", "18:00Z", "00:00+12:00", "23:00"])
def test_a_daily_row_is_of_its_date_as_written(read, clock):
    assert read(f"time,Hs\n2026-06-13 {clock},1\n2026-06-14 {clock},2\n").first == pd.Timestamp("2026-06-13")


@pytest.mark.parametrize(
    "text",
    [
        "day;power_kw;Hs\n1;1.000;1,5\n2;200;1\n3;NA;1\n",
        "day,Expected wind power (MW),wave_height_max\n1,1,1.5\n2,0.2,1\n3,-999,1\n",
        "issue_time,valid_time,power_kw,Hs\n"
        + "".join(f"2026-06-12 18:00,2026-06-{row}\n" for row in ("13,1000,1.5", "14,200,1", "15,,1")),
    ],
)
def test_powers_as_people_write_them(read, text):
    columns = read(text).columns
    np.testing.assert_allclose(columns["power_kw"][0, :, 0], [1000, 200, np.nan])
    np.testing.assert_allclose(columns["wave_height_m"][0, :, 0], [1.5, 1, 1])
