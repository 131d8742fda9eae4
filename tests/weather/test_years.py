import numpy as np
import pandas as pd
import pytest

import omjax
from omjax.weather.reading import Options, read_record
from omjax.weather.years import whole_years


def lived(start, end, years, first_year=None, gap=slice(0)):
    """The year and the day of each hour that the farm lives through, which the series holds as its values."""
    times = pd.date_range(start, end, freq="h", inclusive="left")
    frame = pd.DataFrame({"hs (m)": times.month + times.day / 100, "ws (m/s)": times.year - 2000.0}, times)
    frame.iloc[gap] = np.nan
    record = read_record(frame, Options())
    return whole_years(record, list(record.hours), first_year, years, False).lived(years).hours.to_numpy()


def test_a_short_series_is_repeated_by_whole_years_without_leap_days():
    with pytest.warns(omjax.Notice, match="has 2 whole years, repeated to cover the farm's 5"):
        hours = lived("2003-01-01", "2005-06-01", 5)
    assert hours[::8760].tolist() == [[1.01, year] for year in (3, 4, 3, 4, 3)] and 2.29 not in hours[:, 0]


def test_a_series_from_summer_to_summer_is_turned_to_start_in_january():
    assert lived("2001-07-01", "2002-07-01", 1)[[0, 24 * 181, -1]].tolist() == [[1.01, 2], [7.01, 1], [12.31, 1]]


def test_a_missing_first_hour_does_not_shift_the_days():
    assert lived("2001-01-01 01:00", "2002-01-01", 1)[[23, 24], 0].tolist() == [1.01, 1.02]


def test_a_long_series_says_which_years_are_used():
    with pytest.warns(omjax.Notice, match="2 of the 3 years .* from 2002-01-01"):
        assert set(lived("2001-01-01", "2005-01-01", 2, first_year=2002)[:, 1]) == {2, 3}


@pytest.mark.filterwarnings("ignore::omjax.Notice")
def test_less_than_a_year_or_a_long_gap_is_told_what_to_do():
    with pytest.raises(omjax.InputError, match=r"it has 181 days.*--model storm-cycle"):
        lived("2001-01-01", "2001-07-01", 5)
    with pytest.raises(omjax.InputError, match=r"missing for 48 h from 2001-01-02 00:00.*--generate 5"):
        lived("2001-01-01", "2003-01-01", 5, gap=slice(24, 72))
