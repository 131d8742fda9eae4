"""Whatever a reader is given, it returns a result or raises an `InputError`. The inputs are good files, damaged."""

import contextlib
import gzip
import io
import re
import zipfile

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import omjax
from omjax.engine.designs import Rows
from omjax.examples import example_files
from omjax.scenario.paths import parameters

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

WORDS = [
    *("", " ", "0", "-1", "1.5", "1,5", "1e400", "1e-400", "9" * 400, "nan", ".inf", "-inf", "99.00", "MM", "0x10"),
    *("null", "true", "~", "[]", "{}", "[1, 2]", "{a: 1}", "{1: 2}", "[[1]]", "*a", "&a 1", "!!binary x", "<<", "? "),
    *("2020-02-30", "2020-01-01", "9999-12-31 23:59", "0001-01-01", "25:61", "13/13/13", "+25:00", "Z", "50%", "=1+1"),
    *(",", ";", "\t", "|", '"', "'", ":", "#", "\n", "\r", "\x00", "\ufeff", "é", "\uff11", "\u2028", ".", "..", "/"),
    *("boat", "time", "Hs", "name", "farm.turbines", "x.csv", "(ft)", "normal(1, 2)", "1:2", "²", "( )"),
]
edits = st.lists(
    st.tuples(
        st.sampled_from(["word", "word", "insert", "drop", "repeat", "cut"]),
        st.integers(0, 10**6),
        st.sampled_from(WORDS),
    ),
    min_size=1,
    max_size=3,
)
bytes_changed = st.lists(st.tuples(st.integers(0, 10**6), st.binary(max_size=4)), min_size=1, max_size=4)


def damaged(text, edits):
    for kind, place, word in edits:
        pieces = text.splitlines(True) if kind in ("drop", "repeat") else re.findall(r"[\w.]+|\W", text)
        if pieces:
            at = place * 7919 % len(pieces)
            at = next((i for i in range(at, len(pieces)) if pieces[i][0].isalnum()), at) if kind == "word" else at
            middle = {"word": word, "insert": word + pieces[at], "repeat": pieces[at] * 2}.get(kind, "")
            text = "".join([*pieces[:at], middle, *([] if kind == "cut" else pieces[at + 1 :])])
    return text.encode()


def broken(content, changes):
    for place, new in changes:
        at = place * 7919 % len(content)
        content = content[:at] + new + content[at + max(len(new), 1) :]
    return content


def packed(frame):
    def written(write):
        write(buffer := io.BytesIO())
        return buffer.getvalue()

    def zipped(buffer):
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(zipfile.ZipInfo("a.csv"), frame.to_csv(index=False), zipfile.ZIP_DEFLATED)

    return {
        "xlsx": written(lambda buffer: frame.to_excel(buffer, index=False, engine="xlsxwriter")),
        "parquet": written(frame.to_parquet),
        "csv.gz": gzip.compress(frame.to_csv(index=False).encode(), mtime=0),
        "zip": written(zipped),
        "csv": frame.to_csv(index=False).encode("utf-16"),
    }


SEA = pd.DataFrame(
    {"time": pd.date_range("2020-01-13", periods=6, freq="h"), "Hs (m)": np.arange(1, 7) / 4, "wind speed": 7.5}
)
WEATHER = [
    SEA.to_csv(index=False),
    "Site 7, UTC+1\n" + SEA.to_csv(index=False, sep=";", decimal=",", date_format="%d.%m.%Y %H:%M"),
    "#YY  MM DD hh mm WDIR WSPD WVHT\n#yr  mo dy hr mn degT m/s m\n"
    + "".join(f"2020 01 13 0{hour} 50 270 7.5 1.2{hour}\n" for hour in range(5)),
    '{"utc_offset_seconds": 0, "hourly_units": {"time": "iso8601", "wave_height": "m"}, '
    '"hourly": {"time": ["2020-01-13T00:00", "2020-01-13T01:00", "2020-01-13T02:00"], "wave_height": [1, 2, null]}}',
]
DESIGNS = pd.DataFrame({"name": ["near", "far"], "crew.technicians": [12, 18], "site.distance_km": [15.5, 40]})
TABLES = {
    "farm.power_curve": "wind speed (m/s),power (kW)\n4,0\n12,3000\n25,3000\n",
    "farm.power_matrix": "Hs \\ Tp,6,8\n1,10,20\n2,30,40\n",
    "vessels": "name,count,speed_km_h,day_rate\nboat,2,30,2000\njack_up,1,10,80000\nhelicopter,0,180,0\n",
    "operations": "name,rate_per_year,repair_h,technicians,vessel\nseal,0.3,6,2,boat\n",
}
SCENARIOS = [re.sub(r" *#.*", "", file.read_text(encoding="utf-8")) for file in example_files().values()]


@pytest.fixture(scope="module")
def attempt(tmp_path_factory):
    folder, count = tmp_path_factory.mktemp("damaged"), iter(range(10**9))

    def attempt(read, content, ending):
        (path := folder / f"{next(count)}.{ending}").write_bytes(content)
        with contextlib.suppress(omjax.InputError):
            read(path)
        path.unlink()

    return attempt


def scenario_is_sound(path):
    assert all(one.value is None or one.range.holds(one.value) for one in parameters(omjax.load(path)).values())


def weather_is_sound(path):
    weather = omjax.read_weather(path)
    assert len(weather) and (np.diff(weather.index) == pd.Timedelta(hours=1)).all()
    assert not ((weather < 0) | (weather > 360)).any(axis=None)


def designs_are_sound(scenario):
    def read(path):
        rows, known = Rows(scenario, path), parameters(scenario)
        assert rows.count and all(known[path].range.holds(rows.columns[path]).all() for path in rows.paths)

    return read


@given(text=st.sampled_from(SCENARIOS), edits=edits)
def test_a_scenario(attempt, text, edits):
    attempt(scenario_is_sound, damaged(text, edits), "yaml")


@given(text=st.sampled_from(WEATHER), edits=edits)
def test_weather_as_text(attempt, text, edits):
    attempt(weather_is_sound, damaged(text, edits), "csv")


@given(edits=edits, separator=st.sampled_from(",;\t"))
def test_designs_as_text(attempt, owez, edits, separator):
    attempt(designs_are_sound(owez), damaged(DESIGNS.to_csv(index=False, sep=separator), edits), "csv")


@given(key=st.sampled_from(list(TABLES)), edits=edits)
def test_a_table_that_a_scenario_names(attempt, owez, key, edits):
    changes = {"farm.power_curve": None} if key == "farm.power_matrix" else {}
    attempt(lambda path: owez.replace(changes | {key: str(path)}), damaged(TABLES[key], edits), "csv")


@given(file=st.sampled_from(list(packed(SEA).items())), changes=bytes_changed)
def test_weather_with_broken_bytes(attempt, file, changes):
    attempt(weather_is_sound, broken(file[1], changes), file[0])


@given(file=st.sampled_from(list(packed(DESIGNS).items())), changes=bytes_changed)
def test_designs_with_broken_bytes(attempt, owez, file, changes):
    attempt(designs_are_sound(owez), broken(file[1], changes), file[0])


@given(content=st.binary(max_size=200) | st.text(max_size=200).map(str.encode))
def test_any_bytes_at_all(attempt, owez, content):
    for read, ending in ((scenario_is_sound, "yaml"), (weather_is_sound, "txt"), (designs_are_sound(owez), "csv")):
        attempt(read, content, ending)


def test_the_files_are_read_before_they_are_damaged(owez, tmp_path):
    files = [(weather_is_sound, "csv", text.encode()) for text in WEATHER]
    files += [(weather_is_sound, *file) for file in packed(SEA).items()]
    files += [(designs_are_sound(owez), *file) for file in packed(DESIGNS).items() if file[0] not in ("zip", "csv.gz")]
    for place, (read, ending, content) in enumerate(files):
        (path := tmp_path / f"{place}.{ending}").write_bytes(content)
        read(path)
