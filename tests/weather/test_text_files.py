"""Every form of one series must give that series."""

import gzip
import json
import zipfile

import numpy as np
import pandas as pd
import pytest
import xlsxwriter

import omjax

TIMES = pd.date_range("2020-01-30 20:00", periods=60, freq="h", tz="UTC")
WAVES = np.round(1.5 + np.sin(np.arange(60) / 5), 2)
WIND = np.round(9 + 4 * np.cos(np.arange(60) / 7), 1)


def lines(header, stamp="%Y-%m-%d %H:%M", separator=",", times=TIMES, waves=WAVES, wind=WIND):
    stamps = [stamp(t) if callable(stamp) else t.strftime(stamp) for t in times]
    return [header, *(separator.join(map(str, row)) for row in zip(stamps, waves, wind, strict=True))]


@pytest.fixture
def read(tmp_path):
    def read(rows, encoding="utf-8", **options):
        (tmp_path / "w.csv").write_bytes("\n".join(rows).encode(encoding))
        return omjax.read_weather(tmp_path / "w.csv", **options)

    return read


def check(frame):
    assert list(frame.index) == list(TIMES) and str(frame.index.tz) == "UTC"
    np.testing.assert_allclose(frame[["wave_height_m", "wind_speed_m_s"]], np.column_stack([WAVES, WIND]), rtol=1e-9)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("separator", [",", ";", "\t", "|", " ", "   ", ", "])
def test_separators_and_encodings_under_title_rows(read, separator, encoding):
    titles = ["Wave height and wind at Rødsand, 54°N", "", "Exported; 2021-03-04 10:00", ""]
    check(read([*titles, *lines(separator.join(["Time", "Hs (m)", "WSPD"]), separator=separator)], encoding))


@pytest.mark.parametrize("separator", [";", "\t", " "])
def test_decimal_commas(read, separator):
    rows = lines(separator.join(["Zeit", "Wellenhöhe", "Windgeschwindigkeit"]), "%d/%m/%Y %H:%M", separator)
    check(read([row.replace(".", ",") for row in rows], "cp1252"))


def test_quoted_cells_and_names_with_spaces_between_wide_gaps(read):
    check(read(['"' + row.replace(",", '","').replace(".", ",") + '"' for row in lines("time,hs,ws")]))
    check(read(lines("Date and time    Wave height    Wind speed", separator="    ")))
    check(read(lines("# date time hs ws", separator=" ")))


@pytest.mark.parametrize(
    "stamp",
    [
        "%Y-%m-%dT%H:%M:%SZ",
        "%Y-%m-%d %H:%M:%S.000",
        "%Y-%m-%d-%H",
        "%Y-%m-%d-%H-%M",
        "%Y/%m/%d %H:%M UTC",
        "%Y-%m-%d_%H:%M:%S",
        "%Y%m%d%H",
        "%Y%m%d%H%M",
        "%Y%m%d %H%M",
        "%Y%m%dT%H%M%SZ",
        "%Y%m%d:%H%M",
        "%d.%m.%Y %H.%M",
        "%d/%m/%y %H:%M",
        "%y/%m/%d %H:%M",
        "%m/%d/%Y %I:%M:%S %p",
        "%d-%b-%Y %H:%M:%S",
        "%d%b%y %H:%M",
        "%a %d %B %Y %Hh%M",
        "%b %d %Y %I %p",
        "%Y年%m月%d日 %H:%M",
        lambda t: f"{t.month}/{t.day}/{t.year % 100} {t.hour}:00",
        lambda t: f"{t:%Y-%m-%d}" + (f" {t:%H:%M}" if t.hour else ""),
        lambda t: f"{t - pd.Timedelta(hours=1):%Y-%m-%d} {t.hour or 24:02}:00",
        lambda t: t.tz_convert("Asia/Kolkata").isoformat(),
        lambda t: f"{t.tz_convert('America/New_York'):%Y-%m-%d %H:%M%z}",
        lambda t: f"{t.tz_convert('Europe/Berlin'):%Y-%m-%d %H:%M %Z}",
        lambda t: f"{t - pd.Timedelta(milliseconds=4):%Y-%m-%d %H:%M:%S.%f}",
        lambda t: int(t.timestamp()),
        lambda t: int(1000 * t.timestamp()),
        lambda t: f"{t.to_julian_date():.5f}",
        lambda t: f"{t.toordinal() + 366 + t.hour / 24:.3f}",
        lambda t: f"{(t - pd.Timestamp('1899-12-30', tz='UTC')) / pd.Timedelta(days=1):.4f}",
    ],
)
def test_spellings_of_time(read, stamp):
    check(read(lines("time,hs,ws", stamp)))


@pytest.mark.parametrize(
    ("header", "stamp"),
    [
        ("Date,Time", "%d.%m.%Y,%H:%M"),
        ("time,date", "%H:%M:%S,%Y-%m-%d"),
        ("date,hour", "%Y-%m-%d,%H"),
        ("DATE,TIME", "%Y%m%d,%H%M"),
        ("YYYYMMDD,HH", lambda t: f"{t - pd.Timedelta(hours=1):%Y%m%d},{t.hour or 24}"),
        ("Year,Month,Day,Hour,Minute", "%Y,%m,%d,%H,%M"),
        ("yy,mm,dd,hh,mm", "%y,%m,%d,%H,%M"),
        ("year,doy,hr", "%Y,%j,%H"),
        ("Time (datenum),Day,Month,Year,Time (hh:mm)", "737000,%d,%m,%Y,%H:%M"),
        ("date,datetime,hour", "%Y-%m-%d,%Y-%m-%d %H:%M,%H"),
        ("", "%Y-%m-%d %H:%M"),
        (",when", "7,%Y-%m-%d %H:%M"),
        ("time (hours since 2020-01-01 00:00)", lambda t: 24 * (t.day_of_year - 1) + t.hour),
        ("Time (Europe/Berlin)", lambda t: f"{t + pd.Timedelta(hours=1):%Y-%m-%d %H:%M}"),
        ("Time (UTC − 5.5)", lambda t: f"{t - pd.Timedelta(hours=5.5):%Y-%m-%d %H:%M}"),
        ("date,time,AM/PM", "%Y-%m-%d,%I:%M,%p"),
        ("Time (UTC+1)", lambda t: f"{t + pd.Timedelta(hours=1):%Y-%m-%d %H:%M}"),
        ("local time,time (UTC)", lambda t: f"{t + pd.Timedelta(hours=1):%Y-%m-%d %H:%M},{t:%Y-%m-%d %H:%M}"),
    ],
)
def test_time_in_several_columns_or_described_in_its_header(read, header, stamp):
    check(read(lines(f"{header},hs,ws", stamp)))


@pytest.mark.parametrize(
    ("header", "per_m", "per_m_s", "height_m"),
    [
        ("Significant wave height(m),1-hour mean wind speed at 90m(m/s)", 1, 1, 90),
        ("Hs (meters),wind (metres per second)", 1, 1, None),
        ("hs centimetres,ws_ms", 100, 1, None),
        ("Hs_ft_mean,wind_speed_kt_avg", 1 / 0.3048, 3600 / 1852, None),
        ("WaveHeightFt,K13 WindSpeedKnots", 1 / 0.3048, 3600 / 1852, None),
        ("Hs,Spd80mN", 1, 1, 80),
        ("HM0_M,U10_M_S", 1, 1, 10),
        ("significant_wave_height_0,windspeed_100m", 1, 1, 100),
        ("WaveHeight [ft],Wind Speed [knots]", 1 / 0.3048, 3600 / 1852, None),
        ("hs_cm,ws_80m_kts", 100, 3600 / 1852, 80),
        ("wave_height (m),wind_speed_10m (km/h)", 1, 3.6, 10),
        ("Sig. wave height in feet,10-min wind speed mph", 1 / 0.3048, 3600 / 1609.344, None),
        ("VHM0,WS100", 1, 1, 100),
        ("sea_surface_wave_significant_height,Wind (0.1 m/s; 33 ft)", 1, 10, 33 * 0.3048),
        ("Waves (cm),wind_speed_kmh", 100, 3.6, None),
    ],
)
def test_names_units_and_heights(read, header, per_m, per_m_s, height_m):
    frame = read(lines(f"time,{header}", waves=WAVES * per_m, wind=WIND * per_m_s))
    check(frame)
    assert frame.attrs["wind_height_m"] == pytest.approx(height_m)


def test_other_heights_periods_and_speeds_are_not_taken_for_ours(read):
    others = "Hmax,swell_wave_height,wind_wave_height,Hs_std,VHM0_QC,wind_gusts_10m,Tz,wave_period,current speed,MM"
    others += ",U,V,tp,hs_sea,SwH,Maximale Wellenhöhe,Peak wind speed"
    header, *rows = lines("time,hs,ws")
    frame = read([f"{header},{others}", *(row + ",0.2" * 17 for row in rows)])
    check(frame)
    assert list(frame) == ["wave_height_m", "wind_speed_m_s"]


def test_a_row_of_units_under_the_header(read):
    header, *rows = lines("time,hs,ws", waves=100 * WAVES, wind=3.6 * WIND)
    check(read([header, "UTC,cm,km h-1", *rows]))


def test_a_row_of_units_above_the_header(read):
    check(read([",cm,km/h", *lines("time,hs,ws", waves=100 * WAVES, wind=3.6 * WIND)]))


@pytest.mark.parametrize(
    ("title", "offset_h"),
    [("Time zone: UTC + 8", 8), ("Zeitzone: MEZ", 1), ("Timezone=01.0", 1), ("Site Timezone,-5,Data Timezone,0", 0)],
)
def test_a_zone_in_the_title(read, title, offset_h):
    check(read([title, *lines("time,hs,ws", times=TIMES + pd.Timedelta(hours=offset_h))]))


def test_vortex(read):
    rows = lines("YYYYMMDD HHMM Hs M(m/s)", "%Y%m%d %H%M", " ")
    frame = read(["Lat=54.0  Lon=6.5  Hub-Height=130  Timezone=00.0  ASL-Height(avg. 3km-grid)=0", "", *rows])
    check(frame)
    assert frame.attrs["wind_height_m"] == 130


def test_rows_in_any_order_repeated_or_blank(read):
    header, *rows = lines("time,hs,ws")
    shuffled = list(np.random.default_rng(0).permutation(rows + rows[:20]))
    check(read([header, *shuffled[:30], "", ",,", "# a comment", header, *shuffled[30:], "End of data,,"]))


def test_options_say_what_the_file_does_not(read):
    local = TIMES.tz_convert("Europe/Berlin")
    _, *rows = lines("", "%d/%m/%Y,%H", times=local, waves=100 * WAVES, wind=3.6 * WIND)
    options = {"units": {"wave_height_m": "cm", "wind_speed": "KM/H"}, "time_zone": "Europe/Berlin"}
    check(read(rows, columns={"time": [1, 2], "wave_height_m": 3, "wind_speed_m_s": 4}, **options))
    columns = {"time": "a+b", "wave_height_m": "C", "wind_speed_m_s": "dd2"}
    frame = read(["a,b,c,dd2", *rows], columns=columns, wind_height_m=80, **options)
    check(frame)
    assert frame.attrs["wind_height_m"] == 80


@pytest.mark.parametrize("newest_first", [False, True])
def test_the_hour_that_comes_twice_in_autumn(read, newest_first):
    times = pd.date_range("2020-10-24", periods=60, freq="h", tz="UTC")
    header, *rows = lines("time,hs,ws", times=times.tz_convert("Europe/Berlin"))
    frame = read([header, *(rows[::-1] if newest_first else rows)], time_zone="Europe/Berlin")
    assert list(frame.index) == list(times) and list(frame["wave_height_m"]) == list(WAVES)


NDBC_NEW = """\
#YY  MM DD hh mm WDIR WSPD GST  WVHT   DPD   APD MWD   PRES  ATMP  TIDE
#yr  mo dy hr mn degT m/s  m/s     m   sec   sec degT   hPa  degC    ft
2021 03 01 01 50  99  6.0   MM    MM    MM    MM  MM 1007.7  10.7    MM
2021 03 01 01 10  99  4.0 99.0  2.00 12.00  7.00  99 1007.7  10.7 99.00
2021 03 01 00 50  10  3.0 99.0 99.00 99.00 99.00 999 1007.7  10.7 99.00
2021 03 01 00 10 350 99.0 99.0  1.00 10.00  6.00 280 1007.7  10.7 99.00
"""
NDBC_OLD = """\
YY MM DD hh WD   WSPD GST  WVHT  DPD   APD  MWD  BAR    ATMP  TIDE
98 03 01 00 360 03.0 99.0 01.00 10.00 06.00 280 1021.8  01.1
98 03 01 01 099 05.0 99.0 02.00 12.00 07.00 099 1022.3  00.9 99.00
"""


@pytest.mark.parametrize(("text", "year"), [(NDBC_NEW, 2021), (NDBC_OLD, 1998)])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_ndbc_buoy_files(tmp_path, text, year, pack):
    (tmp_path / "buoy").write_bytes(pack(text.encode()))
    frame = omjax.read_weather(tmp_path / "buoy")
    assert list(frame.index) == [pd.Timestamp(year, 3, 1, hour, tz="UTC") for hour in (0, 1)]
    assert frame.to_dict("list") == {
        "wave_height_m": [1, 2],
        "wind_speed_m_s": [3, 5],
        "peak_period_s": [10, 12],
        "wave_direction_deg": [280, 99],
        "wind_direction_deg": [0, 99],
    }


def test_open_meteo_exports_in_local_time(read):
    local = TIMES + pd.Timedelta(hours=1)
    about = ["latitude,longitude,elevation,utc_offset_seconds,timezone", "54.0,6.5,0.0,3600,Europe/Berlin", ""]
    current = ["time,wave_height (m),wind_speed_10m (km/h),wind_direction_10m (°)", "2020-02-03T10:15,1.0,20.0,90", ""]
    hourly = lines("time,wave_height (m),wind_speed_10m (km/h)", "%Y-%m-%dT%H:%M", times=local, wind=3.6 * WIND)
    check(read([*about, *current, *hourly, "", "time,wave_height_max (m)", "2020-01-31,2.5"]))
    export = {
        "utc_offset_seconds": 3600,
        "hourly_units": {"time": "iso8601", "wave_height": "m", "wind_speed_10m": "km/h"},
        "hourly": {
            "time": list(local.strftime("%FT%R")),
            "wave_height": list(WAVES),
            "wind_speed_10m": list(3.6 * WIND),
        },
    }
    check(read([json.dumps(export)]))


def test_a_zip_of_several_files_is_one_series(tmp_path):
    header, *rows = lines("time,hs,ws")
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        archive.writestr("2.csv.gz", gzip.compress("\n".join([header, *rows[25:]]).encode()))
        archive.writestr("README.txt", "From our buoy.")
        archive.writestr("1.csv", "\n".join([header, *rows[:30]]))
    check(omjax.read_weather(tmp_path / "all.zip"))


def test_a_spreadsheet_with_real_dates(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "w.xlsx", {"default_date_format": "dd/mm/yy hh:mm"}) as book:
        book.add_worksheet("About").write(0, 0, "Notes")
        sheet = book.add_worksheet()
        rows = [["Site A"], [], ["Time", "Hs", "Wind speed"], *zip(TIMES.tz_convert(None), WAVES, WIND, strict=True)]
        for number, row in enumerate(rows):
            sheet.write_row(number, 1, row)
    check(omjax.read_weather(tmp_path / "w.xlsx"))


def test_parquet_and_dataframes(tmp_path):
    frame = pd.DataFrame({"Hs": WAVES.astype("float32"), "WS_90m": WIND}, TIMES.tz_convert("Asia/Tokyo"))
    frame.to_parquet(tmp_path / "w.parquet")
    for source in (frame, frame.reset_index(names="date").astype(str), tmp_path / "w.parquet"):
        check(once := omjax.read_weather(source))
        check(twice := omjax.read_weather(once))
        assert once.attrs["wind_height_m"] == twice.attrs["wind_height_m"] == 90


def test_a_file_is_read_again_when_it_changes_and_a_result_is_the_users_own(read):
    read(lines("time,hs,ws", waves=WAVES[::-1]))
    mine = read(lines("time,hs,ws"))
    check(mine)
    mine.iloc[:] = 0
    check(omjax.read_weather(mine.attrs["source"]))
