"""Layouts and price tables as people save them, and the faults in them."""

import numpy as np
import pandas as pd
import pytest

import omjax
from tests.simulation.small_farm import sea, small_farm

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

TABLE = """name,x_m,y_m,type,feeds
OSS,500000,6000000,substation,
A1,501200.5,6000000,,OSS
A2,502400,6000000,,A1
A3,503600,6000000,,A2
B1,500000,6001500,,OSS
"""
DEGREES = "name,latitude,longitude\nA1,54.5,1.5\nA2,54.5,1.52\nA3,54.52,1.5\nA4,54.52,1.52\n"
CABLE = {"asset": "array_cable", "rate_per_year": 1, "repair_h": 5, "technicians": 2, "vessel": "boat"}


@pytest.fixture
def farm_with(tmp_path):
    def of(text, key="farm.layout", encoding="utf-8", **changes):
        (tmp_path / "table.csv").write_text(text, encoding=encoding)
        return small_farm().replace({key: tmp_path / "table.csv"} | changes)

    return of


@pytest.mark.parametrize(
    "text",
    [
        TABLE.replace(",", ";").replace(".", ",").replace("\n", "\r\n"),
        "Skerry, revision C\n\n"
        + TABLE.replace("name,x_m,y_m,type,feeds", "Turbine ID,Easting (m),Northing [m],Type,Feeds"),
        TABLE.replace(",,", ",Turbine,").replace("substation,", "Offshore Substation,shore").replace(",A1", ", a1 "),
        "".join(f"{line},{depth}\n" for line, depth in zip(TABLE.splitlines(), ["depth", *"12345"], strict=True)),
        TABLE.replace("y_m", "y_km").replace("6000000", "6000").replace("6001500", "6001.5"),
    ],
    ids=["semicolons", "a title and other headings", "other words", "a further column", "kilometres"],
)
def test_a_table_as_people_save_it_gives_the_same_layout(farm_with, text):
    assert farm_with(text, encoding="utf-8-sig") == farm_with(TABLE)


def test_numbers_as_names_in_a_workbook(tmp_path):
    rows = pd.DataFrame({"name": [1, 2, 3, 4], "x_m": [0, 900, 1800, 2700], "y_m": 0, "feeds": [None, 1, 2, 3]})
    for write, file in (
        (rows.to_excel, "layout.xlsx"),
        (rows.to_parquet, "layout.parquet"),
        (rows.to_csv, "layout.csv"),
    ):
        write(tmp_path / file, index=False)
        layout = small_farm().replace({"farm.layout": tmp_path / file}).farm.layout
        assert (layout.names, layout.behind) == (("1", "2", "3", "4"), [4, 3, 2, 1])


def test_degrees_become_true_distances(farm_with):
    """On WGS 84 at 54.5 degrees north, a degree of longitude is 64.79 km and one of latitude 111.31."""
    km = farm_with(DEGREES).farm.layout.km
    assert np.linalg.norm(km[1:3] - km[0], axis=1) == pytest.approx([0.02 * 64.79, 0.02 * 111.31], rel=2e-4)


def test_a_farm_across_the_date_line_is_in_one_piece(farm_with):
    km = farm_with(DEGREES.replace("1.52", "-179.99").replace("1.5", "179.99")).farm.layout.km
    assert np.linalg.norm(km[1] - km[0]) == pytest.approx(0.02 * 64.79, rel=2e-4)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TABLE.replace(",,OSS\nA2", ",,A3\nA2"), "row 3: its cable runs in a loop, A1 to A3 to A2 to A1.*Make one"),
        (TABLE.replace(",,A2", ",,A3"), "row 5: its cable runs in a loop, A3 to A3"),
        (TABLE.replace("B1,", "A2,"), 'row 6: "A2" is given twice, first in row 4. Rename one'),
        (TABLE.replace(",,OSS\nA2", ",,OSS1\nA2"), 'row 3: it feeds "OSS1", and no row.*Did you mean "OSS"'),
        (TABLE.replace("B1,", ","), "row 6: it has no name"),
        (TABLE.replace("502400,6000000", "6000000,502400"), "row 4: it is 7,7.* km from the rest.*x and y are swapped"),
        (TABLE.replace("502400", "50240x"), "row 4  x_m: .*not a number"),
        (TABLE.replace("x_m", "x (miles)"), r'column "x \(miles\)": give it in metres'),
        (TABLE.replace("y_m", "depth"), "a layout needs the columns name, x_m and y_m"),
        (TABLE.replace("substation", ""), "has 5, in rows 2 to 6.*row 6 is the first too many. Set it to 5"),
        (TABLE.replace("B1,500000,6001500,,OSS\n", ""), "has 3, in rows 2 to 5. Set it to 3"),
        (DEGREES.replace("latitude,longitude", "longitude,latitude"), "row 2: .* look swapped.*Exchange the headings"),
        (DEGREES.replace("54.5,1.52", "1.52,54.5"), "row 3: .*latitude and longitude are swapped"),
        (DEGREES.replace("54.5", "120.2").replace("1.5", "24.1"), "row 2: .*not on the Earth. They are swapped"),
        (
            DEGREES.replace("latitude,longitude", "y_m,x_m"),
            "row 2: the whole farm is 0.02 m across. If these are degrees",
        ),
        (TABLE.replace("x_m,y_m", "longitude,latitude"), "row 2: .*if these are metres, head the columns x_m"),
    ],
)
def test_a_fault_is_named_with_its_file_its_row_and_its_fix(farm_with, text, message):
    with pytest.raises(omjax.InputError, match=f"table.csv.*{message}"):
        farm_with(text)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"farm.types": {"large": {}}}, 'table.csv row 6: there is no type "larg".*Did you mean "large"'),
        ({"failures.cable": CABLE | {"applies_to": ["OSS"]}}, 'no array cable has the name or type "OSS"'),
        (
            {"failures.cable": CABLE | {"applies_to": ["A1"]}, "farm.layout": None},
            "names rows or types of a farm.layout",
        ),
        ({"failures.cable": CABLE | {"by_month": [1, 2]}}, "twelve factors.*but found 2"),
        ({"failures.cable": CABLE | {"by_age": {1: 2}}}, "new at age 0"),
        ({"vessels.boat.mother": "ship"}, 'no other vessel "ship"'),
        ({"vessels.boat.hire": "seasonal"}, "season_start_month: a seasonal hire needs it"),
        ({"vessels.boat.at_sea_h": 2}, "leave no time at the farm"),
        ({"vessels.boat.at_sea_h": 300, "vessels.boat.technicians": 9}, "4 are fewer than the 9 who live on boat"),
    ],
)
def test_keys_that_do_not_go_together(farm_with, changes, message):
    with pytest.raises(omjax.InputError, match=message):
        farm_with(TABLE.replace("6001500,", "6001500,larg"), **changes)


def test_the_number_of_turbines_cannot_be_swept_beside_a_layout(farm_with):
    with pytest.raises(omjax.InputError, match=r"at farm.turbines=5.*has 4"):
        omjax.sweep(farm_with(TABLE), {"farm.turbines": [4, 5]})


def test_a_scenario_that_is_saved_elsewhere_keeps_its_tables(tmp_path):
    files = {
        "layout.csv": TABLE.replace(",,A2", ",big,A2"),
        "years.csv": "year,price\n1,80\n",
        "big.csv": "m/s,kW\n4,9\n9,99\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    text = small_farm()._origin.text.replace("price_per_mwh: 100", "price_per_mwh: 100, price_by_year: years.csv")
    (tmp_path / "farm.yaml").write_text(
        text.replace("turbines: 4", "turbines: 4, layout: layout.csv, types: {big: {power_curve: big.csv}}")
    )
    farm = omjax.load(tmp_path / "farm.yaml")
    (tmp_path / "far").mkdir()
    farm.save(tmp_path / "far/again.yaml")
    assert omjax.load(tmp_path / "far/again.yaml") == farm


@pytest.mark.parametrize(
    "text",
    ["year,price_per_mwh\n1,80.5\n2,70\n", "Year;Price (EUR/MWh)\n2031;70\n2030;80,5\n", "Year,ct/kWh\n1,8.05\n2,7\n"],
)
def test_prices_by_year(farm_with, text):
    assert dict(farm_with(text, "finance.price_by_year").finance.price_by_year) == pytest.approx({1: 80.5, 2: 70})


@pytest.mark.parametrize(
    ("text", "message"),
    [("year,price\n1,80\n3,70\n", "year 2 has no price"), ("year,price\n1,80\n1,70\n", "row 3: year 1 is given twice")],
)
def test_faults_in_prices_by_year(farm_with, text, message):
    with pytest.raises(omjax.InputError, match=message):
        farm_with(text, "finance.price_by_year")


HOURS = pd.date_range("2001-01-01", periods=8760, freq="h", tz="UTC")
PRICES = 40.25 + HOURS.hour.to_numpy()


def by_hour(header, stamps, prices=PRICES, mark=","):
    lines = (f"{stamp}{mark}{price}" for stamp, price in zip(stamps, prices, strict=True))
    return "\n".join([header, *lines]).replace(".25", ",25" if mark == ";" else ".25")


def as_an_exchange_writes():
    starts, ends = (each.tz_convert("Europe/Berlin").strftime("%d.%m.%Y %H:%M") for each in (HOURS, HOURS.shift()))
    return by_hour("MTU (Europe/Berlin);Day-ahead Price [EUR/MWh]", starts + " - " + ends, mark=";")


def by_the_quarter():
    stamps = pd.date_range("2001-01-01", periods=4 * 8760, freq="15min")
    return by_hour("time,price", stamps, np.repeat(PRICES, 4) + np.tile([-50, 50, 1, -1], 8760))


@pytest.mark.parametrize(
    "text",
    [
        lambda: by_hour("time,price", HOURS),
        as_an_exchange_writes,
        by_the_quarter,
        lambda: by_hour("hour,price", range(1, 8761)),
    ],
)
def test_prices_by_the_hour(farm_with, text):
    """The one turbine stands from 08:15 to 14:15."""
    farm = farm_with(text(), "finance.price_by_hour", **{"farm.turbines": 1})
    assert omjax.evaluate(farm, weather=sea())["lost_revenue"] == pytest.approx(0.75 * 48.25 + 5 * 51.25 + 0.25 * 54.25)


@pytest.mark.parametrize(
    ("rows", "message"),
    [(np.r_[:4000], "whole calendar years"), (np.r_[:4000, 4100:8760], "no price for 100 h from 2001-06-16 16:00")],
)
def test_prices_that_do_not_cover_the_year(farm_with, rows, message):
    with pytest.raises(omjax.InputError, match=f"table.csv.*{message}"):
        omjax.evaluate(
            farm_with(by_hour("time,price", HOURS[rows], PRICES[rows]), "finance.price_by_hour"), weather=sea()
        )


def test_a_row_of_units_under_the_header_counts(farm_with):
    head, *rows = TABLE.replace("_m", "").replace("6000000", "6000").replace("6001500", "6001.5").splitlines()
    found = farm_with("\n".join([head, "-,[m],[km],,", *rows])).farm.layout
    assert found.points == farm_with(TABLE).farm.layout.points
    for text in ("year,price\n,ct/kWh\n1,9\n2,8.5\n", "year,price\n1,€90.00\n2,85 EUR\n"):
        assert farm_with(text, "finance.price_by_year").finance.price_by_year == ((1, 90), (2, 85))


def test_a_type_of_turbine_scales_its_curve_of_shares_by_its_own_rating(farm_with, tmp_path):
    (curve := tmp_path / "curve.csv").write_text("Wind speed [m/s],Power [-]\n4,0.1\n12,1\n25,1\n")
    types = {"farm.types": {"large": {"power_curve": curve, "rated_power_kw": 8000}}}
    farm = farm_with(TABLE.replace(",,A2", ",large,A2"), **types)
    assert farm.farm.types["large"].power_curve == ((4, 800), (12, 8000), (25, 8000))
