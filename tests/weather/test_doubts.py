"""What the reader asks, refuses and reports."""

import gzip
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import omjax
from omjax.files.archives import unpack


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def read(text, **options):
        (tmp_path / "w.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
        return omjax.read_weather("w.csv", **options)

    return read


def hours(values, header="hs", step="h", stamp="%Y-%m-%d %H:%M", start="2020-01-01"):
    times = pd.date_range(start, periods=len(values), freq=step)
    return "\n".join([f"time,{header}", *(f"{t:{stamp}},{value}" for t, value in zip(times, values, strict=True))])


def test_it_asks_when_both_orders_of_day_and_month_hold(read):
    text = hours([1] * 72, stamp="%d/%m/%Y %H:%M", start="2020-03-01")
    with pytest.raises(omjax.InputError, match=r'row 2 .*day_order="dmy" for 01 March 2020.*"mdy" for 03 January'):
        read(text)
    assert read(text, day_order="dmy").index[-1] == pd.Timestamp("2020-03-03 23:00Z")
    assert len(read(text.replace("time", "Time (dd/mm/yyyy hh:mm)"))) == 72


@pytest.mark.parametrize("stamp", ["%d/%m/%Y %H:%M", "%m/%d/%Y %H:%M", "%d.%m.%y %H:%M", "%m-%d-%y %H:%M"])
def test_the_last_row_can_settle_the_order(read, stamp):
    assert read(hours([1] * (12 * 24 + 1), stamp=stamp)).index[-1] == pd.Timestamp("2020-01-13 00:00Z")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        ("time,hs\n", "no rows"),
        (hours([1, 2], "temperature"), "none of its columns has a wave height or a wind speed"),
        ("hs,ws\n1,2\n", "none of its columns holds dates: hs, ws"),
        (hours(["1,1", "1,2"], "Hs buoy,Hs model"), 'row 3: "Hs buoy" (1) and "Hs model" (2) could each be the wave'),
        (hours(["1,2"], "hs,hs"), "could each be the wave height"),
        (hours([5, 6], "wind speed (nudos)"), '"nudos", which is no unit'),
        (hours([1, -1, 2]), "row 3  hs: -1 m cannot be a wave height"),
        (hours([1, 45, 2]), "row 3  hs: 45 m cannot be a wave height"),
        (hours([1, "inf"]), "row 3  hs: inf m cannot be"),
        (hours([150, 160, 170]), 'units={"wave_height_m": "cm"}'),
        (hours(["1,400"], "hs,wdir"), "400 deg cannot be a wind direction"),
        (hours([1, "about 2"]), 'row 3  hs: "about 2" is not a number'),
        (hours([1, "1,5"]), 'row 3: "5" is in a column with no name'),
        (hours([4, 5], "wind (Bft)"), "is in beaufort"),
        (hours(["", "NaN"]), "every wave height and wind speed in it is missing"),
        (hours([1, 2, 3], step="D"), "24 h apart"),
        (hours([1, 2]) + "\n2020-02-30 00:00,1", 'row 4  time: "2020-02-30 00:00" is not a date'),
        (hours([1, 2]) + "\n2020-01-01 25:00,1", "row 4"),
        (hours([1, 2]) + "\nyesterday,1", 'row 4  time: "yesterday" is not a date'),
        (hours([1, 2]) + "\n,1", 'row 4  time: "" is not a date'),
        (hours([1, 2]) + "\n2020-01-01 04:00+01:00,1", "has no zone, while other rows have one"),
        (hours([1, 2, 3]) + "\n2290-01-01 00:00,1", "row 5, which is past the limit of 200 years"),
        ("time,hs\n13/01/2020 00:00,1\n13/01/2020 01:00,1\n01/14/2020 00:00,1", "row 4"),
        (hours([1] * 9) + "\n" + hours([2] * 9), "row 2 and row 12: both are at 2020-01-01 00:00 UTC"),
        ("date time hs ws\n2020-01-01 00:00 1 5\n2020-01-01 01:00 5\n2020-01-01 02:00 1 5\n", "row 3: it has 3 values"),
        (gzip.compress(hours([1] * 99).encode())[:-20], "cut short"),
        ("date time hs ws\ncm knots\n2020-01-01 00:00 1 5\n2020-01-01 01:00 1 5\n", "row 2: it has 2 units for 4"),
        (hours(["A,1", "B,3"], "station,hs"), 'has 2 places, such as "A" and "B"'),
        (b"GRIB\0\0", "GRIB"),
        (b"CDF\x01 and no more", "cannot be read as NetCDF"),
        ('{"daily": {}}', "Open-Meteo"),
    ],
)
def test_a_doubt_is_refused_with_its_cause(read, text, message):
    with pytest.raises(omjax.InputError, match=f"^w.csv.*{re.escape(message)}"):
        read(text)


def test_all_bad_options_are_named_at_once(read):
    with pytest.raises(omjax.InputError) as error:
        read(hours([1]), columns={"wave_hight_m": "x"}, units={"wind_speed": "ft"}, day_order="us", time_zone="Mars")
    assert [problem.split(":")[0] for problem in error.value.problems] == ["columns", "units", "day_order", "time_zone"]


def test_an_option_settles_two_candidates(read):
    text = hours(["1,2,5,7,10,20"], "hs_a,hs_b,ws_10m,ws_100m,wd_10m,wd_100m")
    assert read(text, columns={"wave_height_m": "hs_b"}, wind_height_m=100).iloc[0].tolist() == [2, 7, 20]
    assert read(text, columns={"wave_height_m": None}, wind_height_m=10).iloc[0].tolist() == [5, 10]


@pytest.mark.parametrize(
    "code", ["", "NaN", "n/a", "#N/A", "MM", "-", "99", "99.00", "-999", "9999", "-9.9", "1e20", "9.99"]
)
def test_a_missing_value_is_interpolated_and_counted(read, code):
    with pytest.warns(omjax.Notice, match="interpolated across gaps of up to 6 h: 1 h of wave_height_m"):
        frame = read(hours([1, code, 2]))
    assert frame["wave_height_m"].tolist() == [1, 1.5, 2] and frame.attrs["interpolated_h"] == {"wave_height_m": 1}


def test_nines_that_are_real_are_kept(read):
    frame = read(hours(["99,9.9,99", "20,3,10"], "hs (cm),ws,wdir"))
    assert frame.iloc[0].tolist() == [0.99, 9.9, 99]
    assert read(hours([9.5, 9.99, 9.7], "hs (m)"))["wave_height_m"].tolist() == [9.5, 9.99, 9.7]


@pytest.mark.parametrize(
    ("header", "real", "code"), [("hs (m)", 7.1, 9.99), ("ws (kt)", 67, 99), ("ws (km/h)", 25, 99.9)]
)
def test_a_long_run_of_nines_is_a_gap_though_one_could_be_real(read, header, real, code):
    with pytest.warns(omjax.Notice, match="missing, and never counted as calm: 30 h"):
        assert read(hours([real, *[code] * 30, real], header)).count().item() == 2


def test_a_bad_quality_flag_and_a_code_among_directions_are_missing(read):
    with pytest.warns(omjax.Notice, match="1 h of wave_height_m, 1 h of wave_direction_deg"):
        assert read(hours(["1,1,10", "0,4,-99", "3,1,30"], "VHM0,VHM0_QC,MWD")).iloc[1].tolist() == [2, 20]


@pytest.mark.parametrize(
    ("header", "from_deg"),
    [
        ("Wind direction relative to north", 270),
        ("wind dir (0 to 360)", 270),
        ("wind_to_direction", 90),
        ("MeanWaveDirection", 270),
    ],
)
def test_only_a_direction_towards_is_turned(read, header, from_deg):
    assert read(hours(["1,270"], f"hs,{header}")).iloc[0].tolist() == [1, from_deg]


def test_further_codes_can_be_named(read):
    with pytest.warns(omjax.Notice, match="2 h of wave_height_m"):
        assert read(hours([1, -1, "ERR", 4]), missing=[-1, "err"])["wave_height_m"].tolist() == [1, 2, 3, 4]


def test_six_hours_are_filled_and_seven_stay_missing(read):
    with pytest.warns(omjax.Notice) as notices:
        frame = read(hours(["", 1, *[""] * 6, 8, *[""] * 7, 2]))
    np.testing.assert_array_equal(frame["wave_height_m"], [np.nan, *range(1, 9), *[np.nan] * 7, 2])
    assert (frame.attrs["interpolated_h"], frame.attrs["missing_h"]) == ({"wave_height_m": 6}, {"wave_height_m": 8})
    assert "the longest of 2 gaps 7 h from 2020-01-01 09:00" in str(notices[1].message)


def test_a_six_hour_step_is_interpolated_and_directions_go_the_short_way(read):
    with pytest.warns(omjax.Notice, match="5 h of wave_height_m"):
        frame = read(hours(["1,330", "7,NNE"], "hs,wind dir", "6h"))
    assert frame["wave_height_m"].tolist() == list(range(1, 8))
    np.testing.assert_allclose(frame["wind_direction_deg"], np.linspace(330, 382.5, 7) % 360)


def test_minutes_are_averaged_into_their_hour(read):
    values = np.random.default_rng(1).uniform(0, 5, 180)
    np.testing.assert_allclose(read(hours(values, step="min"))["wave_height_m"], values.reshape(3, 60).mean(axis=1))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (hours([1] * 30) + "\n2020-01-01 00:00,2", "row 2 and row 32: both are at 2020-01-01 00:00 UTC"),
        (hours([20, 25], "wind speed"), "its mean of 22.5 is very high"),
        (hours(["1,5,7"], "hs,ws_10m,ws_100m"), "that at 10 m was read"),
        (hours([1, 2]).replace("time", "Local time"), "taken as UTC"),
        (hours([",5", ",6"], "hs,ws"), "every wave height in it is missing"),
        ("Heights are in feet\n" + hours([3, 4]), "the file speaks of ft"),
        (hours([0.3, 0.4], "ws"), "is very low"),
        (hours([1, 2]).replace("time", "Time (PST/PDT)"), "does not name one zone"),
        (hours([0] * 30), "row 2  hs: the wave height is 0 for 30 rows"),
    ],
)
def test_an_assumption_is_said(read, text, message):
    for _ in range(2):
        with pytest.warns(omjax.Notice, match=re.escape(message)):
            read(text)


def test_an_archive_is_held_to_the_limit_as_it_unpacks():
    with pytest.raises(omjax.InputError, match="larger than the limit of 1 MB"):
        unpack(gzip.compress(bytes(2 * 10**6)), "w.gz", 1)


CELLS = ["time", "hs", "ws", "YY", "MM", "DD", "hh", "2020-01-01 00:00", "1/2/03", "12:00", "1.5", "99", "", "#", '"']


@pytest.mark.filterwarnings("ignore::omjax.Notice")
@given(st.lists(st.lists(st.sampled_from(CELLS), max_size=4), max_size=4), st.sampled_from(",; "), st.booleans())
def test_any_table_gives_physical_hours_or_an_input_error(tmp_path_factory, rows, separator, headed):
    path = tmp_path_factory.getbasetemp() / "any-weather.csv"
    path.write_text("\n".join(separator.join(row) for row in [["time", "hs"]] * headed + rows))
    try:
        frame = omjax.read_weather(path)
    except omjax.InputError:
        return
    assert frame.notna().any().all() and frame.max().max() <= 85
