import html
import math
import re

import numpy as np
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

import omjax
from omjax.engine.result_files import write_frame
from omjax.report.access import access_by_month
from omjax.scenario.paths import OTHER_PATHS, parameters

SCRIPT = "<script>alert(1)</script>"


def rows_of(page):
    cells = (re.findall(r"<t[dh][^>]*>(.*?)</t[dh]>", row, re.DOTALL) for row in page.split("<tr")[1:])
    return [[html.unescape(re.sub("<[^>]*>", "", cell)).strip() for cell in row] for row in cells]


@pytest.fixture(scope="module")
def farm(owez):
    return owez.replace({"name": SCRIPT, "currency": "<u>"})


@pytest.fixture(scope="module")
def page(farm, tmp_path_factory):
    omjax.write_report(farm, path := tmp_path_factory.mktemp("report") / "farm.html", beside=[])
    return path.read_text(encoding="utf-8")


def test_it_needs_no_other_file_and_runs_nothing(page):
    sources = re.findall(r'(?:src|href)="([^"]*)', page)
    assert len(sources) >= 4 and all(source.startswith("data:") for source in sources)
    assert "<script" not in page and "<u>" not in page and html.escape(SCRIPT) in page and "url(" not in page


def test_it_holds_the_figures_and_every_input(page, farm):
    metrics, rows = omjax.evaluate(farm), rows_of(page)
    assert f"{metrics['availability']:.2%}" in page and omjax.__version__ in page
    totals = [float(row[1].replace(",", "")) for row in rows if row[0] == "total"]
    assert totals == pytest.approx([8760 * (1 - metrics["availability"]), metrics["opex"]], rel=1e-3)
    given = {(row[0], row[1].replace(",", "")) for row in rows if len(row) > 1}
    for path, one in parameters(farm).items():
        if (
            one.value is not None
            and path not in OTHER_PATHS
            and path.rpartition(".")[2] not in ("rate_per_year", "mtbf_h")
        ):
            key = path.rpartition(".")[2]
            assert any(name == key and float(text) == pytest.approx(one.value) for name, text in given), path


def test_access_is_the_share_of_each_months_hours_within_the_limit(owez):
    times = pd.date_range("2021-01-01", "2021-12-31 23:00", freq="h")
    weather = pd.DataFrame({"wave_height_m": np.where(times.hour < times.month, 2.0, 1.0) + times.day / 1000}, times)
    table = access_by_month(owez, weather)
    assert list(table) == ["boat", "jack_up"]
    np.testing.assert_allclose(table["boat"], 1 - np.arange(1, 13) / 24)


def test_a_report_is_html_and_never_its_own_scenario(run):
    assert ".html" in run("report owez --out farm.pdf", status=2).stderr
    assert 'Did you mean "backlog"' in run("report owez --out farm.html --beside backlg", status=2).stderr


def test_formulae_stay_text_in_csv_and_xlsx(tmp_path):
    table = pd.DataFrame({"=1+1": ["=1+1", SCRIPT], "cost": [-1.5, 2.0]})
    for name in ("table.csv", "table.xlsx"):
        write_frame(tmp_path / name, table, {})
    assert pd.read_csv(tmp_path / "table.csv").to_dict("list") == {"'=1+1": ["'=1+1", SCRIPT], "cost": [-1.5, 2]}
    pd.testing.assert_frame_equal(pd.read_excel(tmp_path / "table.xlsx", engine="calamine"), table)


def test_a_sheet_takes_infinite_values_as_text(tmp_path):
    omjax.write_table(pd.DataFrame({"wait_h": [math.inf, -math.inf, math.nan, 1.5]}), tmp_path / "t.xlsx")
    rows = CalamineWorkbook.from_path(tmp_path / "t.xlsx").get_sheet_by_index(0).to_python()
    assert rows == [["wait_h"], ["inf"], ["-inf"], [""], [1.5]]
