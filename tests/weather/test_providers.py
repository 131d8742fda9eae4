"""Files in the layouts of providers, with invented values whose means are known, and other files of those kinds."""

import re
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import omjax
from omjax.weather.quantities import PEAK_PERIOD, WAVE_DIRECTION, WAVE_HEIGHT, WIND_DIRECTION, WIND_SPEED

INPUTS = Path(__file__).parents[1] / "inputs"
WAVES, WIND, KNOT = {WAVE_HEIGHT: 1.5}, {WIND_SPEED: 8.0}, 1852 / 3600


def table(header, *rows, above=""):
    times = pd.date_range("2021-03-14", periods=len(rows), freq="h")
    lines = [f"{time:%Y-%m-%d %H:%M},{row}" for time, row in zip(times, rows, strict=True)]
    return "\n".join([*filter(None, [above]), f"time,{header}", *lines])


@pytest.mark.parametrize(
    ("file", "means", "height_m", "notice"),
    [
        ("open_meteo_mph.csv", {WIND_SPEED: 7.134}, 10, "^$"),
        ("nora3_wave.csv", WAVES | WIND | {WAVE_DIRECTION: 250, WIND_DIRECTION: 240}, None, "^$"),
        ("copernicus_vavh.nc", {WAVE_HEIGHT: 1.049}, 4, "^$"),
        ("cco_flag.txt", WAVES | {WAVE_DIRECTION: 250}, None, '"Flag" marks 2 rows as bad'),
        ("ndbc_realtime_mm_row.txt", WAVES | WIND, None, "1 h of wind_speed_m_s"),
        ("era5_with_rain.zip", {WAVE_HEIGHT: 1.552, WIND_SPEED: 5.076}, 10, "Passed over.*accum.nc"),
        ("knmi_tenths.txt", WIND | {WIND_DIRECTION: 240}, None, "^$"),
        ("nora10.txt", WAVES | WIND | {PEAK_PERIOD: 7, WAVE_DIRECTION: 251, WIND_DIRECTION: 240}, 10, "10 m was read"),
        ("swan_tab.txt", WAVES | {PEAK_PERIOD: 7}, None, "^$"),
        ("mast_std_max.txt", WIND, 80, "^$"),
        ("om_wind2.csv", WIND, 10, "that at 10 m was read"),
        ("wombat_weather.csv", WAVES | WIND, 10, '"windspeed", and that at 10 m was read'),
        ("rws_long.csv", WAVES, None, "^$"),
        ("resourcecode_fp.csv", WAVES | {PEAK_PERIOD: 8}, None, "^$"),
    ],
)
def test_a_file_is_read_as_it_comes(noting, file, means, height_m, notice):
    hours, notices = noting(INPUTS / file)
    assert hours.mean()[list(means)].to_dict() == pytest.approx(means, abs=0.002)
    assert len(hours) in (48, 72) and hours.attrs["wind_height_m"] == height_m and re.search(notice, notices)


def test_the_first_hour_of_files_with_unusual_times(noting):
    firsts = {"rws_long.csv": "03-13 23", "knmi_tenths.txt": "03-14 01", "swan_tab.txt": "03-14 00"}
    assert {file: f"{noting(INPUTS / file).hours.index[0]:%m-%d %H}" for file in firsts} == firsts


@pytest.mark.parametrize(
    ("above", "header", "expected"),
    [
        ("# Wind speeds are in knots", "hs,ws", [20, 10 * KNOT]),
        ("Units: knots", "hs,ws", [20, 10 * KNOT]),
        ("Wave heights in cm and wind speed in km/h.", "hs,ws", [0.2, 10 / 3.6]),
        ("# Units: Hs [ft], wind [mph]", "hs,ws", [6.096, 4.4704]),
        ("% hs: significant wave height (cm), ws: mean wind (kt)", "hs,ws", [0.2, 10 * KNOT]),
        ("# hs, significant wave height, dm\n# ws, wind speed, 0.1 m/s", "hs,ws", [2, 1]),
        ("#hs;sea_surface_wave_significant_height;wave height;cm\n#ws;wind_speed;wind;kt", "hs,ws", [0.2, 10 * KNOT]),
        ("A = significant wave height in feet\nB = wind speed in tenths of m/s", "A,B", [6.096, 1]),
        ("Column 2 - hs - wave height in cm", "hs,ws", [0.2, 10]),
        ("ws = wind speed in knots", "hs,ws (m/s)", [20, 10]),
        ("Wind speed converted from knots\nWater depth in feet: 120", "hs (m),ws (m/s)", [20, 10]),
        ("ws: converted from knots\nhs: converted from ft to cm", "hs,ws", [0.2, 10]),
        ("Wind current study\nhs: max 25, min 0", "hs,wind", [20, 10]),
        ("Wave height, wind speed, wind direction, peak period and time", "hs,ws", [20, 10]),
        ("", "Hs (m above datum),wind (knots at the hub)", [20, 10 * KNOT]),
        ("", "Hs (buoy A),wind speed (ERA5)", [20, 10]),
        ("", "Hs (Dogger),wind speed (z=10m)", [20, 10]),
        ("", "hs_cm,wind_speed_mp/h", [0.2, 4.4704]),
    ],
)
def test_what_the_lines_above_say_of_units_counts(noting, above, header, expected):
    assert noting(table(header, "20,10", "20,10", above=above)).hours.iloc[0].tolist() == pytest.approx(expected)


@pytest.mark.parametrize(
    ("above", "height_m"),
    [
        ("Wind measured at 90 m above sea level", 90),
        ("Anemometer height: 4.1 m\nWater depth: 30 m", 4.1),
        ("ws = mean wind at 100 m (m/s)", 100),
        ("Hub height: 120 m; wind speed at 10 m", 10),
        ("Wind farm at 30 m depth", None),
        ("ws: from the mast at 30 m depth", None),
        ("Wind at 10 m\nWind at 100 m", None),
    ],
)
def test_what_they_say_of_the_height_counts(noting, above, height_m):
    assert noting(table("ws", 5, 6, above=above)).hours.attrs["wind_height_m"] == height_m


@pytest.mark.parametrize(
    ("above", "expected"),
    [
        ("Directions are those towards which they go", [250, 260]),
        ("Wind and wave directions: going to", [250, 260]),
        ("Wave direction: oceanographic convention; wind direction: coming from", [250, 80]),
        ("Current direction is towards", [70, 80]),
        ("mwd = direction in which the waves are travelling to (deg)", [250, 80]),
    ],
)
def test_what_they_say_of_directions_counts(noting, above, expected):
    assert noting(table("hs,mwd,wdir", "1,70,80", above=above)).hours.iloc[0, 1:].tolist() == expected


def test_nora3_goes_towards_unless_its_legend_says_otherwise(noting):
    assert noting(table("hs,thq", "1,70", above="#NORA3_wave_sub DATA")).hours.iloc[0, 1] == 250
    legend = "#NORA3_wave_sub\n#thq;sea_surface_wave_from_direction;mean;degree"
    assert noting(table("hs,thq", "1,70", above=legend)).hours.iloc[0, 1] == 70


@pytest.mark.parametrize(
    ("above", "header"),
    [
        *(("", f"ws ({unit})") for unit in ("furlongs/h", "nudos", "m/min", "m/s x 10", "miles per fortnight")),
        ("", "hs (in)"),
        ("", "hs_inches"),
        ("", "Hs (Fathoms)"),
        ("", "Hs (m) x10"),
        ("", "wave height in fathoms"),
        ("", "ws_m/min"),
        ("ws = wind speed (in nudos)", "ws"),
        ("#ws;wind_speed;wind;nudos", "ws"),
        ("Wind in Beaufort", "ws"),
        ("Units: nudos", "ws"),
    ],
)
def test_a_unit_that_is_not_understood_is_never_the_default(noting, above, header):
    with pytest.raises(omjax.InputError, match="no unit that omjax knows"):
        noting(table(header, 3, 4, above=above))


@pytest.mark.parametrize("name", ["ws_unit", "Unit"])
def test_a_unit_in_a_column_of_its_own(noting, name):
    assert noting(table(f"hs,ws,{name}", "1,10,knots")).hours.iloc[0].tolist() == [1, 10 * KNOT]
    with pytest.raises(omjax.InputError, match="knots and km/h"):
        noting(table("ws,ws_unit", "10,knots", "20,km/h"))


def test_a_direction_in_an_unknown_unit_is_left_out(noting):
    hours, notices = noting(table("hs,wind direction (10s of degrees)", "1,27"))
    assert list(hours) == [WAVE_HEIGHT] and "left out" in notices


def test_no_unit_is_advised_where_several_could_be_right(noting):
    with pytest.raises(omjax.InputError, match=r'"UNIT".*12\.5 m/s in km/h.*4\.5 m/s in dm/s'):
        noting(table("ws", 10, 20, 30, 100, 90, 20))


KNMI = """\
# FH        : Uurgemiddelde windsnelheid (in 0.1 m/s) / Hourly mean wind speed (in 0.1 m/s)
# DD        : Windrichting (in graden) (360=noord, 90=oost, 0=windstil 990=veranderlijk)
# FX        : Hoogste windstoot (in 0.1 m/s) / Maximum wind gust (in 0.1 m/s)
# HH        : tijd (HH=uur, UT.12 UT=13 MET, 14 MEZT)
# STN,YYYYMMDD,   HH,   DD,   FH,   FF,   FX,    T,    M
#
  999,20210314,    1,   20,   20,   30,   50,   70,    0
  999,20210314,    2,  990,   10,   10,   20,   70,    0
  999,20210314,    3,   30,   30,   20,   60,   70,    0
"""


@pytest.mark.parametrize("legend_lines", [4, 0])
def test_knmi_on_a_calm_day_with_its_legend_or_without(noting, legend_lines):
    hours, _ = noting("\n".join(KNMI.splitlines()[4 - legend_lines :]))
    np.testing.assert_allclose(hours, [[2, 20], [1, 25], [3, 30]])


@pytest.mark.parametrize(
    "heading",
    [
        "% time hs ws\n% [-] [cm] [km/h]\n%",
        "!time hs ws\n! - cm km/h",
        "// time,hs,ws\n// UTC,cm,km/h",
        "#\ttime\ths (cm)\tws (km/h)",
        "# time,hs,ws\n# UTC,cm,km/h",
        "time,hs,ws\n# wave height in cm, wind in km/h",
        "#name;standard_name;units\n#hs;sea_surface_wave_significant_height;cm\n#ws;wind_speed;km/h\ntime hs ws",
    ],
)
def test_comment_marks_are_no_columns(noting, heading):
    separator = re.search(r"time(.)hs", heading)[1]
    rows = [separator.join([f"2021-03-14T0{hour}:00", "150", "36"]) for hour in range(3)]
    np.testing.assert_allclose(noting("\n".join([heading, *rows])).hours, [[1.5, 10]] * 3)


@pytest.mark.parametrize(
    ("above", "header", "expected"),
    [
        (",Swell,Total sea,Wind sea", "Hs,Hs,Hs", 2),
        ("", "Hs_swell,Hs_total,Hs", 2),
        ("", "WS80mSD,WS80mAvg,WS80mMax", 2),
        ("", "ws_peak,ws_mean,ws_ti", 2),
        ("", "Spd60mSStd,Spd60mS,Spd80mS", 2),
        ("hs1 = swell height\nhs3 = wind sea height", "hs1,hs2,hs3", 2),
        ("", "ws_4m,ws_12m,ws_100m", 2),
    ],
)
def test_one_rule_picks_among_several_candidates(noting, above, header, expected):
    assert noting(table(header, "1,2,3", above=above)).hours.iloc[0].tolist() == [expected]


def test_a_height_that_is_asked_for_picks_the_speed_and_the_nearest_direction(noting):
    text = table("windspeed,ws_10m,ws_80m,wd_10m,wd_78m", "9,6,8,10,20")
    assert noting(text, wind_height_m=80).hours.iloc[0].tolist() == [8, 20]
    assert noting(text, wind_height_m=100).hours.iloc[0].tolist() == [9, 20]
    with pytest.raises(omjax.InputError, match="but not at 100 m"):
        noting(table("ws_10m,ws_80m", "6,8"), wind_height_m=100)


@pytest.mark.parametrize("name", ["H", "DD", "T", "Hmax", "swell", "time offset", "flag"])
def test_any_column_can_be_named(noting, name):
    text = f"date,{name}\n2021-03-14 00:00,2\n2021-03-14 01:00,3"
    assert noting(text, columns={WAVE_HEIGHT: name}).hours[WAVE_HEIGHT].tolist() == [2, 3]


@pytest.mark.parametrize("header", ["Hs [m] #1,Hs: it's B", "hs,hs"])
def test_the_advised_option_works_in_the_command_that_advised_it(run, header):
    Path("w.csv").write_text(table(header, "1,2", "1,2"))
    for command in ("weather w.csv", "check owez --model team-queue --weather w.csv"):
        with_advice = f"{command} {re.search(r'Name one, as (.*)[.]$', run(command, 2).stderr.strip())[1]}"
        assert run(with_advice).stdout


def test_no_real_storm_is_dropped(noting):
    assert noting(INPUTS / "ndbc_wave_9_90.txt").hours[WAVE_HEIGHT].max() == 9.9
    storm = [8.1, 9.5, 9.9, 9.9, 9.9, 9.9, 9.1, 7.0]
    assert noting(table("hs (m)", *storm)).hours[WAVE_HEIGHT].tolist() == storm
    hours, notices = noting(table("hs (m)", 4, 6, 9.9, 6))
    assert hours[WAVE_HEIGHT].max() == 9.9 and "read as real" in notices
    assert noting(table("hs (m)", 1, 9.9, 9.9, 9.9, 1)).hours[WAVE_HEIGHT].max() == 1


def test_each_flag_of_the_channel_coastal_observatory_fails_its_own_quantities(noting):
    rows = ["0,1,5,10", "1,9,9,90", "0,1,5,10", "2,2,9,90", "3,3,6,90", "4,4,7,10"]
    hours, _ = noting(table("Flag,Hs (Hm0)(m),Tp (s),Dirp (degrees)", *rows))
    np.testing.assert_allclose(hours.T, [[1, 1, 1, 2, 3, 4], [5, 5, 5, 5.5, 6, 7], [10] * 6])


@pytest.mark.parametrize("name", ["Flag", "QC", "hs_flag", "Quality code", "Q_FLAG", "waveFlagPrimary", "hs_QC"])
def test_flags_of_unknown_meaning_are_mentioned(noting, name):
    hours, notices = noting(table(f"hs,{name}", "1,0", "5,1", "1,0"))
    assert hours[WAVE_HEIGHT].max() == 5 and f'"{name}" holds quality flags' in notices and '1 with "1"' in notices


def test_flags_in_words_are_applied_and_those_of_other_columns_are_not(noting):
    hours, notices = noting(table("hs,quality,TEMP_QC", "1,good,1", "5,Bad,1", "2,good,4"))
    assert hours[WAVE_HEIGHT].tolist() == [1, 1.5, 2] and "TEMP_QC" not in notices


def test_a_long_table_of_several_quantities(noting):
    values = {"Hm0;cm": (100, 999999999, 200), "Hmax;cm": (300,) * 3, "WINDSHD;m/s": (5, 6, 7), "T;oC": (9,) * 3}
    rows = [f"A;{kind};04-03-2021;0{h}:00:00;{v}" for kind, some in values.items() for h, v in enumerate(some)]
    header = "MEETPUNT_IDENTIFICATIE;GROOTHEID_CODE;EENHEID_CODE;WAARNEMINGDATUM;WAARNEMINGTIJD;NUMERIEKEWAARDE"
    hours, _ = noting("\n".join([header, *rows]))
    np.testing.assert_allclose(hours, [[1, 5], [1.5, 6], [2, 7]])
    assert hours.index[0] == pd.Timestamp("2021-03-03 23:00Z")
    flagged = table("variable,value,value_qc", "VHM0,1,1", "VHM0,15,4", "VHM0,2,1")
    assert noting(flagged).hours[WAVE_HEIGHT].tolist() == [1, 1.5, 2]
    components = "time,variable,value\n2021-03-14 00:00,u10,3\n2021-03-14 00:00,v10,4"
    assert noting(components).hours[WIND_SPEED].tolist() == [5]


def zipped(folder, members):
    with zipfile.ZipFile(folder / "all.zip", "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return folder / "all.zip"


NO_WEATHER = {
    "about.txt": "Our buoy, which measures wave height.\nAsk us, if in doubt, for more.",
    "request.json": '{"variable": ["swh"]}',
    "Thumbs.db": b"\x01\x00\x02\xff" * 99,
    "empty.csv": "",
    "rain.csv": table("rain", 1, 2),
    "stations.csv": "name,lat,lon\nA,54,6",
}


def test_members_with_no_weather_are_passed_over(noting, tmp_path):
    weather = {"waves.csv": table("height", 1, 2), "wind.csv": table("ws", 5, 6), "tp.csv": table("Tp", 7, 8)}
    hours, notices = noting(zipped(tmp_path, NO_WEATHER | weather), columns={WAVE_HEIGHT: "height"})
    np.testing.assert_allclose(hours, [[1, 5, 7], [2, 6, 8]])
    assert notices.count("Passed over") == len(NO_WEATHER)


@pytest.mark.parametrize(
    ("members", "options", "message"),
    [
        (NO_WEATHER, {}, "none of its files holds weather"),
        ({"a.csv": table("hs", 1), "b.csv": table("hs", 1, "x")}, {}, 'b.csv row 3  hs: "x" is not a number'),
        ({"a.csv": table("hs", 1), "b.csv": table("ws", 1)}, {"columns": {WAVE_HEIGHT: "hz"}}, 'no column "hz"'),
    ],
)
def test_a_fault_in_an_archive_is_still_refused(noting, tmp_path, members, options, message):
    with pytest.raises(omjax.InputError, match=message):
        noting(zipped(tmp_path, members), **options)
