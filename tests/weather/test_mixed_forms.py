"""A series that is written in any mix of the usual forms, and read in blocks of any size, comes back as it was."""

import gzip
import zipfile

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import omjax
from omjax.files import text as text_files
from omjax.weather.reading import hourly, parts

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

TIMES = pd.date_range("2021-03-12 20:00", periods=40, freq="h", tz="UTC")
STEPS = np.arange(len(TIMES))
SERIES = pd.DataFrame(
    {
        "wave_height_m": 2 + np.sin(STEPS / 5),
        "wind_speed_m_s": 9 + 4 * np.cos(STEPS / 7),
        "peak_period_s": 7 + np.sin(STEPS / 3),
        "wave_direction_deg": 40.0 + 5 * STEPS,
    },
    TIMES,
)
LENGTHS = {"m": 1, "cm": 0.01, "ft": 0.3048}
SPEEDS = {"m/s": 1, "knots": 1852 / 3600, "km/h": 1 / 3.6, "mp/h": 1609.344 / 3600}
STAMPS = {
    ("time",): ["%Y-%m-%dT%H:%M"],
    ("Time",): ["%Y%m%d.%H%M%S"],
    ("date", "time"): ["%d/%m/%Y", "%H:%M"],
    ("YYYYMMDD", "HH"): ["%Y%m%d", "%H"],
    ("YEAR", "M", "D", "H"): ["%Y", "%m", "%d", "%H"],
}
DECOYS = ("Hs_swell", "Hmax", "Spd10mNStd", "wind_speed_100m", "gust_10m", "Tz", "SST")


@st.composite
def files(draw):
    """The text of the series."""

    def one_of(choices):
        return draw(st.sampled_from(list(choices)))

    length, speed, in_hertz, towards = one_of(LENGTHS), one_of(SPEEDS), draw(st.booleans()), draw(st.booleans())
    waves, wind, period, direction = (SERIES[name] for name in SERIES)
    columns = [
        (one_of(["Hs", "VHM0", "Hsig", "VAVH"]), length, waves / LENGTHS[length]),
        (one_of(["wind_speed_10m", "W10", "Spd10mN"]), speed, wind / SPEEDS[speed]),
        ("fp", "Hz", 1 / period) if in_hertz else (one_of(["Tp", "RTpeak"]), "s", period),
        (one_of(["MWD", "DIRM", "Dirp"]), "deg", (direction + 180 * towards) % 360),
    ]
    above = [f"{columns[-1][0]} = direction towards which the waves go"] * towards
    columns += [(name, "-", 0 * waves + 3) for name in draw(st.lists(st.sampled_from(DECOYS), unique=True))]
    columns = draw(st.permutations(columns))
    clock, place, separator = one_of(STAMPS), one_of(["name", "row", "legend"]), one_of([",", ";", "\t", "  "])
    mark, decimal = one_of(["", "# ", "%", "#"]), "." if separator == "," else one_of(".,")
    above += [f"{name} : in {unit}" for name, unit, _ in columns if unit != "-"] * (place == "legend")
    heading = [[*clock, *(f"{name} ({unit})" if place == "name" else name for name, unit, _ in columns)]]
    heading += [["-"] * len(clock) + [f"[{unit}]" for _, unit, _ in columns]] * (place == "row")
    cells = [list(TIMES.strftime(form)) for form in STAMPS[clock]]
    cells += [[f"{value:.10g}".replace(".", decimal) for value in values] for _, _, values in columns]
    rows = [separator.join(row) for row in zip(*cells, strict=True)][:: one_of([1, -1])]
    lines = [mark + line for line in [*["Site A"] * draw(st.booleans()), *above, *map(separator.join, heading)]]
    return one_of(["\n", "\r\n", "\r"]).join([*lines, *rows, ""])


@settings(max_examples=60)
@given(files(), st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]), st.sampled_from(["plain", "gzip", "zip"]))
def test_a_series_in_any_mix_of_forms(tmp_path_factory, text, encoding, packing):
    path, data = tmp_path_factory.mktemp("mixed") / "w", text.encode(encoding)
    path.write_bytes(gzip.compress(data) if packing == "gzip" else data)
    if packing == "zip":
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr("notes.txt", "From our hindcast.")
            archive.writestr("site.txt", data)
    found = omjax.read_weather(path)
    assert list(found.index) == list(TIMES) and found.attrs["wind_height_m"] == 10
    np.testing.assert_allclose(found, SERIES, rtol=1e-8)


@pytest.fixture
def in_blocks(noting, monkeypatch):
    """Reads text as it does that of gigabytes."""
    monkeypatch.setattr(text_files, "BLOCK_BYTES", 1001)
    monkeypatch.setattr(parts, "PART_ROWS", 50)
    monkeypatch.setattr(hourly, "_SLICE_ROWS", 70)
    return noting


def rows_of(form, count=700):
    times = pd.date_range("2021-03-01", periods=count, freq="30min")
    return [f"{time:{form}}".replace("?", f"{1 + at % 7 / 4}") for at, time in enumerate(times)]


MEANS = (1 + np.arange(700) % 7 / 4).reshape(-1, 2).mean(axis=1)


@pytest.mark.parametrize(
    ("header", "form", "end"),
    [
        ("time,hs", "%d/%m/%Y %H:%M,?", "\r\n"),
        ("time,hs,note", '%Y-%m-%d %H:%M,?,"two\nlines, é"', "\n"),
        ("# date time hs", "%Y-%m-%d %H:%M ?", "\r\r\n"),
        ("latitude,utc_offset_seconds\n54,0\n\ntime,wave_height (m)", "%Y-%m-%dT%H:%M,?", "\n"),
    ],
)
def test_a_long_file_in_blocks(in_blocks, header, form, end):
    rows = rows_of(form)
    daily = ["time,wave_height_max (m)", "2021-03-01,9"] * ("utc_offset" in header)
    hours, notices = in_blocks(end.join([header, *rows[:400], "", "# serviced", *rows[390:], *daily]))
    np.testing.assert_allclose(hours["wave_height_m"], MEANS)
    assert hours.index[0] == pd.Timestamp("2021-03-01", tz="UTC") and not notices


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("2021-03-09 00:00,x,A", '  hs: "x" is not a number'),
        ("2021-03-09 00:00,45,A", "  hs: 45 m cannot be"),
        ("soon,1,A", '  time: "soon" is not a date'),
        ("2021-03-09 00:00,1,A,5", ': "5" is in a column with no name'),
    ],
)
def test_a_fault_in_a_later_block_is_named_by_its_row(in_blocks, fault, message):
    rows = rows_of("%Y-%m-%d %H:%M,?,A")
    with pytest.raises(omjax.InputError, match=f"row 402{message}"):
        in_blocks("\r\n".join(["time,hs,station", *rows[:400], fault, *rows[400:]]))


def test_a_second_place_or_an_open_order_of_days_is_seen_across_blocks(in_blocks):
    rows = [*rows_of("%Y-%m-%d %H:%M,?,A"), *rows_of("2022-%m-%d %H:%M,?,B")]
    with pytest.raises(omjax.InputError, match="has 2 places"):
        in_blocks("\n".join(["time,hs,station", *rows]))
    with pytest.raises(omjax.InputError, match="can be read day first or month first"):
        in_blocks("\n".join(["time,hs", *rows_of("%d/%m/%Y %H:%M,?", 500)]))
