"""Power curves in files, as makers and archives publish them."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xlsxwriter

import omjax
from omjax.errors import collected_notices
from omjax.models import case_of

INPUTS = Path(__file__).parents[1] / "inputs"
CURVE = [(4, 100), (12, 5000), (25, 5000)]


@pytest.fixture(scope="module")
def farm():
    return omjax.load(INPUTS / "farm.yaml")


@pytest.fixture
def read(farm, tmp_path):
    def read(source, **changes):
        if isinstance(source, str):
            (tmp_path / "curve").write_text(source, encoding="utf-8")
        changes["power_curve"] = tmp_path / "curve" if isinstance(source, str) else source
        with collected_notices() as notices:
            curve = farm.replace({f"farm.{key}": value for key, value in changes.items()}).farm.power_curve
        return np.array(curve), "\n".join(notices)

    return read


@pytest.mark.parametrize(
    ("source", "notice"),
    [
        (INPUTS / "curve_normalized.csv", "scaled to 5,000 kW"),
        (INPUTS / "curve_wind_header.csv", "^$"),
        (INPUTS / "curve_unnamed_column.csv", "^$"),
        (INPUTS / "curve.wtg", "^$"),
        ("v,P (%)\n4,2\n12,100\n25,100", "scaled"),
        ("ws,power\n4,0.1\n12,5\n25,5", "read in MW"),
        ("ws,power\n4,0.02\n12,1\n25,1", "read in shares"),
        ("Wind speed;Power\nm/s;W\n4;100000\n12;5000000\n25;5000000", "^$"),
        ("wind (km/h),5 MW turbine power (kW)\n14.4,100\n43.2,5000\n90,5000", "^$"),
        ("WindSpeed,PowerMW,Sound power (dB)\n4,0.1,99\n12,5,105\n25,5,105", "^$"),
        ("v,Aero power [kW],Power [kW],Power [MW]\n4,110,100,0.1\n12,5300,5000,5\n25,5300,5000,5", "^$"),
        ("v,power 1.1,power 1.225\n4,90,100\n12,4900,5000\n25,5000,5000", "^$"),
        ("v,power,cp,,,cp\n4,100,0.3,,,1\n12,5000,0.4,rated,0.5,1\n25,5000,0.1,,,1\n,,,,0.7,\nSource: us", "^$"),
        ("v,power\n4,0\n4,100\n12,5000\n12,5000\n25,5000\n25,0\n26,0", "^$"),
    ],
)
def test_one_curve_in_many_forms(read, source, notice):
    curve, notices = read(source)
    np.testing.assert_allclose(curve, CURVE)
    assert re.search(notice, notices)


def test_any_sheet_and_parquet(read, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "c.xlsx") as book:
        book.add_worksheet("Overview").write_row(0, 0, ["Rated power [MW]", 5, "Cut-in wind speed [m/s]", 4])
        sheet = book.add_worksheet("Performance")
        for row, cells in enumerate([("Wind [m/s]", "Power [kW]"), *((*point, 7) for point in CURVE)]):
            sheet.write_row(row + 2, 1, cells)
    pd.DataFrame(CURVE, columns=["wind_speed_m_s", "power_kw"]).to_parquet(tmp_path / "c.parquet")
    for name in ("c.xlsx", "c.parquet"):
        np.testing.assert_allclose(read(tmp_path / name)[0], CURVE)


def test_the_power_that_is_drawn_at_standby_counts_as_none(read):
    curve, notices = read(INPUTS / "curve_negative.csv")
    np.testing.assert_allclose(curve, [(1, 0), (3, 0), *CURVE])
    assert "5 kW at standby" in notices


def test_a_wtg_gives_its_table_for_standard_air_up_to_its_cut_out(read):
    def table(density, top_w):
        points = "".join(
            f'<DataPoint WindSpeed="{v}" PowerOutput="{w}"/>' for v, w in [(4, 0), (12, top_w), (30, top_w)]
        )
        stops = '<StartStopStrategy LowSpeedCutIn="4" HighSpeedCutOut="25"/>'
        return f'<PerformanceTable AirDensity="{density}">{stops}<DataTable>{points}</DataTable></PerformanceTable>'

    text = f'<?xml version="1.0"?>\n<WindTurbineGenerator>{table(1.0, 4e6)}{table(1.225, 5e6)}</WindTurbineGenerator>'
    curve, notices = read(text)
    assert curve.tolist() == [[4, 0], [12, 5000], [25, 5000]] and "1.225 kg/m³" in notices


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (INPUTS / "curve_normalized.csv", "gives shares of the rated power. Add farm.rated_power_kw"),
        ("v,power (hp)\n4,100\n12,5000", "no known unit of power"),
        ("wind (Bft),power\n4,100\n12,5000", "no known unit of speed"),
        ("v,power A,power B\n4,100,90\n12,5000,4000", "could each be the power"),
        ("v,power\n4,-2000\n12,5000", "must be from 0"),
        ("v,power,cp\n4,100,0.3\n12,5,000,0.4", "column with no name"),
        ("<WindTurbineGenerator><Perf", "cannot be read as a WAsP turbine"),
        ("<WindTurbineGenerator/>", "no PerformanceTable"),
    ],
)
def test_a_doubtful_curve_is_refused(read, source, message):
    with pytest.raises(omjax.InputError, match=message):
        read(source, rated_power_kw=None)


def test_a_tiny_turbine_with_no_unit_is_said(read):
    assert "taken to be of 5 kW" in read("v,power\n4,0.1\n12,5", rated_power_kw=None)[1]


@pytest.mark.filterwarnings("ignore::omjax.Notice")
def test_a_curve_of_shares_survives_saving(farm, tmp_path):
    farm.replace({"farm.power_curve": INPUTS / "curve_normalized.csv"}).save(tmp_path / "copy.yaml")
    np.testing.assert_allclose(omjax.load(tmp_path / "copy.yaml").farm.power_curve, CURVE)


# With power from a to b alone, a Rayleigh wind of scale 10 m/s gives exp(-a² / 100) - exp(-b² / 100).
@pytest.mark.parametrize(
    ("curve", "notice"),
    [
        ({4: 0.1, 12: 5, 25: 5}, "rises to 5 kW, but farm.rated_power_kw is 5,000"),
        ({18: 5000, 50: 5000}, "capacity factor of 4%"),
        ({2: 5000, 50: 5000}, "capacity factor of 96%"),
        (dict(CURVE), None),
    ],
)
def test_a_curve_at_odds_with_its_turbine_or_its_wind_is_said(farm, curve, notice):
    with collected_notices() as notices:
        case_of(farm.replace({"farm.power_curve": curve}))
    about_it = [text for text in notices if text.startswith("farm.power_curve")]
    assert [notice in text for text in about_it] == [True] * bool(notice)
