import itertools

import numpy as np
import pandas as pd
import pytest

import omjax

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")


def series(start, **columns):
    return pd.DataFrame(columns, pd.date_range(start, periods=len(next(iter(columns.values()))), freq="h", tz="UTC"))


def wandering(random, hours, low, high):
    """Values that stay near each other for some hours."""
    return np.interp(np.arange(hours), np.arange(0, hours + 9, 9), random.uniform(low, high, -(-hours // 9) + 1))


def test_the_example_of_annex_ii():
    """January 1985: nine calms, which hold 11 windows of 6 h with 7 waits around them."""
    calms = [24, 3, 19, 2, 7, 6, 5, 8, 9]
    waves = np.full(744, 2.0)
    for number, length in enumerate(calms):
        waves[40 + 75 * number :][:length] = 0.8
    row = omjax.weather_windows(series("1985-01-01", hs=waves), wave_limit_m=1, window_h=6, seasons=12).iloc[0]
    assert (row["season"], row["hours"], row["windows"]) == ("Jan", 744, 11)
    assert row["waiting_share"] == pytest.approx(0.91, abs=0.005)
    assert row["mean_wait_h"] == pytest.approx(96.8, abs=0.1)


def by_plain_loop(workable, known, hours, length):
    """Windows, waiting share, mean wait and a failure's wait, for one season of one year."""
    in_window, run = [], 0
    for hour in hours:
        run = run + 1 if workable[hour] else 0
        if known[hour]:
            in_window.append(False)
        if run == length:
            in_window[-length:], run = [True] * length, 0
    waits = [len(list(group)) for inside, group in itertools.groupby(in_window) if not inside]

    def wait_from(hour):
        waited = 0
        while not (hour + length <= len(workable) and all(workable[hour : hour + length])):
            waited, hour = waited + known[hour], (hour + 1) % len(workable)
        return waited

    failures = [wait_from(hour) for hour in hours if known[hour]]
    return sum(in_window) / length, sum(waits) / len(in_window), np.mean(waits or [0]), np.mean(failures)


@pytest.mark.parametrize(
    ("seed", "seasons", "starts", "borders"),
    [
        (0, 1, None, ["01-01"]),
        (1, 2, ["15 Apr", "10-03"], ["04-15", "10-03"]),
        (2, 4, None, ["03-01", "06-01", "09-01", "12-01"]),
        (3, 6, "Feb 10", [f"{month:02}-10" for month in range(2, 13, 2)]),
        (4, 12, None, [f"{month:02}-01" for month in range(1, 13)]),
    ],
)
def test_every_figure_equals_a_plain_loop(seed, seasons, starts, borders):
    random, hours = np.random.default_rng(seed), 3 * 8760 + 24
    waves, wind, direction = (wandering(random, hours, 0, high) for high in (2.2, 14, 360))
    for start in range(500, hours, 3000):
        waves[start : start + 20] = np.nan
    frame = series("2019-01-01", hs=waves, ws=wind, wdir=direction)
    limits = {"wave_limit_m": [1.6, 2], "wind_limit_m_s": 13, "wind_sector_deg": (90, 60)}
    table = omjax.weather_windows(frame, **limits, window_h=[1, 7], seasons=seasons, starts=starts)
    assert len(table) == 4 * seasons

    dates = sorted(
        (pd.Timestamp(f"{y}-{day}", tz="UTC"), i) for y in range(2019, 2023) for i, day in enumerate(borders)
    )
    edges = [((date - frame.index[0]) // pd.Timedelta(hours=1), season) for date, season in dates]
    names = list(dict.fromkeys(table["season"]))
    for row in table.itertuples():
        workable = ((waves <= row.wave_limit_m) & (wind <= 13) & ~((direction > 60) & (direction < 90))).tolist()
        years = np.array(
            [
                by_plain_loop(workable, np.isfinite(waves).tolist(), range(start, stop), row.window_h)
                for (start, season), (stop, _) in itertools.pairwise(edges)
                if season == names.index(row.season) and stop <= hours
            ]
        )
        assert row.years == len(years) >= 2
        assert [row.windows, row.waiting_share, row.mean_wait_h, row.failure_wait_h] == pytest.approx(
            years.mean(axis=0)
        )
        deviations = [row.waiting_share_std, row.mean_wait_std_h, row.failure_wait_std_h]
        assert deviations == pytest.approx(years.std(axis=0, ddof=1)[1:])


def test_a_failure_tends_to_land_in_the_long_gap():
    """Gaps of 10 h and 90 h in 200 h: a mean gap of 50 h, but a failure waits (10 × 11 + 90 × 91) / 2 / 200 h."""
    waves = np.repeat([3.0, 1, 3, 1], [10, 50, 90, 50])
    row = omjax.weather_windows(series("2020-01-01", hs=waves), wave_limit_m=2, window_h=1).iloc[0]
    assert (row["mean_wait_h"], row["failure_wait_h"]) == pytest.approx((50, 20.75))


def test_a_gap_holds_no_window_and_breaks_the_calm_around_it():
    waves = np.repeat([1, np.nan, 1], [9, 48, 9])
    row = omjax.weather_windows(series("2020-01-01", hs=waves), wave_limit_m=2, window_h=6).iloc[0]
    assert (row["hours"], row["windows"], row["waiting_share"]) == (18, 2, pytest.approx(1 / 3))


def test_a_year_that_is_mostly_missing_is_left_out():
    waves = np.concatenate([np.full(8760, 1.0), np.full(5000, np.nan), np.full(3760, 3.0)])
    with pytest.warns(omjax.Notice, match="left out are 1 of 2 seasons"):
        row = omjax.weather_windows(series("2001-01-01", hs=waves), wave_limit_m=2, window_h=6).iloc[0]
    assert (row["years"], row["waiting_share"], row["mean_wait_h"]) == (1, 0, 0)


def test_the_two_ends_of_one_year_make_its_winter():
    waves = np.where(np.arange(8760) < 4000, 3.0, 1.0)
    table = omjax.weather_windows(series("2001-01-01", hs=waves), wave_limit_m=2, window_h=24, seasons=4)
    winter = table.set_index("season").loc["Dec-Feb"]
    assert (winter["hours"], winter["windows"], winter["mean_wait_h"]) == (90 * 24, 31, 59 * 24)


def test_eighteen_months_count_as_the_one_year_that_they_hold():
    row = omjax.weather_windows(series("2001-04-01", hs=np.ones(13_000)), wave_limit_m=2, window_h=24).iloc[0]
    assert (row["season"], row["windows"]) == ("Apr-Mar", 365)


def test_limits_include_their_ends_and_wind_is_carried_to_10_m():
    frame = series("2020-01-01", hs=[1.5] * 4, tp=[8, 8, 8, 9], ws_80m=[19.9, 20, 20.1, 5], mwd=[340, 0, 20, 21])

    def count(**limits):
        return omjax.weather_windows(frame, window_h=1, **limits)["windows"].tolist()

    assert count(wave_limit_m=[1.49, 1.5]) == [0, 4]
    assert count(period_limit_s=8) == [3]
    assert count(wind_limit_m_s=10, shear=1 / 3) == [3]
    assert count(wave_sector_deg=["340-20", (20, 340), (0, 360)]) == [3, 3, 4]


def test_no_window_at_all_is_said():
    with pytest.warns(omjax.Notice, match="no window at all"):
        row = omjax.weather_windows(series("2020-01-01", hs=[3.0] * 50), wave_limit_m=1, window_h=6).iloc[0]
    assert (row["waiting_share"], row["mean_wait_h"]) == (1, 50) and np.isnan(row["failure_wait_h"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"wind_limit_m_s": 10}, "there is no wind speed in it"),
        ({"wave_limit_m": -1}, "wave_limit_m: -1 is out of range"),
        ({"wave_limit_m": []}, "no values"),
        ({"window_h": 1.5}, "not a whole number of hours"),
        ({"wave_sector_deg": 340}, "expected a sector"),
        ({"wave_sector_deg": (10, 400)}, "400 is out of range"),
        ({"seasons": 3}, "1, 2, 4, 6 or 12"),
        ({"seasons": 4, "starts": ["1 Mar", "1 Sep"]}, "4 seasons need one date, or 4"),
        ({"starts": "29 Feb"}, "not a day of every year"),
        ({"starts": "1/3"}, 'Write it as "15 Mar"'),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(omjax.InputError, match=message):
        omjax.weather_windows(series("2020-01-01", hs=[1.0] * 9), **options)
