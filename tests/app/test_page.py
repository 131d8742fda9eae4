"""The page in headless Chromium. What it shows is held against the Python functions."""

import pandas as pd
import psutil
import pytest
from playwright.sync_api import expect

import omjax
from omjax.examples import example_files
from tests.app.driving import BROWSER, Explorer, launched, served

pytestmark = pytest.mark.skipif(not BROWSER, reason="no Chromium, so the browser tests are skipped: set OMJAX_BROWSER")

SCRIPT = "<script>alert(1)</script>"


@pytest.fixture(scope="module")
def port():
    with served() as port:
        yield port


@pytest.fixture(scope="module")
def browser():
    with launched() as browser:
        yield browser


@pytest.fixture
def visit(browser, port):
    explorer = Explorer(browser, port)
    yield explorer
    explorer.settle()
    explorer.page.close()
    assert not explorer.dialogs
    own = tuple(f"{blob}http://127.0.0.1:{port}/" for blob in ("", "blob:"))
    assert explorer.requests and not [url for url in explorer.requests if not url.startswith((*own, "data:"))]


def shown(scenario, **options):
    return f"{omjax.evaluate(scenario, **options)['availability']:.2%}"


@pytest.mark.filterwarnings("ignore::omjax.Notice")
def test_a_changed_input_changes_the_result_and_the_download(visit, owez, tmp_path):
    fewer = owez.replace({"crew.technicians": 9})
    assert shown(fewer) != shown(owez)
    expect(visit.headline("Availability")).to_have_text(shown(owez))
    visit.type("technicians", 9)
    expect(visit.headline("Availability")).to_have_text(shown(fewer))
    expect(visit.page.get_by_test_id("stMetricDelta").first).to_contain_text(f"from {shown(owez)}")

    visit.settle()
    visit.type("technicians", -1)
    expect(visit.page.get_by_test_id("stAlert")).to_contain_text("crew.technicians")
    expect(visit.field("technicians")).to_have_value("9")

    visit.press("Download")
    assert omjax.load(visit.download("scenario.yaml", tmp_path)) == fewer
    table = pd.read_csv(visit.download("metrics.csv", tmp_path), index_col="metric")
    assert table.loc["lcoe", ["start", "now"]].tolist() == pytest.approx(
        [omjax.evaluate(each)["lcoe"] for each in (owez, fewer)]
    )


@pytest.mark.filterwarnings("ignore::omjax.Notice")
def test_uploaded_weather_is_used_and_a_bad_file_is_explained(visit, owez, tmp_path):
    (tmp_path / "broken.yaml").write_text(example_files()["owez"].read_text().replace("turbines: 36", "turbins: 36"))
    visit.upload("Your scenario", tmp_path / "broken.yaml")
    expect(visit.page.get_by_test_id("stAlert")).to_contain_text('Did you mean "turbines"')
    expect(visit.headline("Availability")).to_have_text(shown(owez))

    (tmp_path / "notes.csv").write_text("name,colour\nboat,red\n")
    visit.upload("Your weather", tmp_path / "notes.csv")
    expect(visit.page.get_by_test_id("stAlert").filter(has_text="notes.csv")).to_be_visible()

    omjax.generate_weather(years=2).round(2).to_csv(tmp_path / "site.csv")
    visit.upload("Your weather", tmp_path / "site.csv")
    assert shown(owez, weather=tmp_path / "site.csv") != shown(owez)
    expect(visit.headline("Availability")).to_have_text(shown(owez, weather=tmp_path / "site.csv"))


def test_the_tuned_design_is_the_best_of_the_heat_map_and_is_applied(visit, owez, tmp_path):
    visit.press("Heat map")
    grid = pd.read_csv(visit.download("heat_map.csv", tmp_path))
    row = grid[grid["vessels.boat.wave_limit_m"] == 1.5].set_index("crew.technicians")["total_cost"]
    assert row[18] == pytest.approx(omjax.evaluate(owez)["total_cost"], rel=1e-5) and row.idxmin() != 18

    visit.press("Tune")
    visit.press("Find the best")
    visit.press("Apply the result")
    expect(visit.field("technicians")).to_have_value(str(row.idxmin()))


def test_names_stay_text(visit, tmp_path):
    text = example_files()["owez"].read_text().replace("Egmond aan Zee\n", f"{SCRIPT}\n").replace("gearbox:", "=1+1:")
    (tmp_path / "farm.yaml").write_text(text)
    visit.upload("Your scenario", tmp_path / "farm.yaml")
    expect(visit.page.get_by_role("heading", name=SCRIPT, exact=True)).to_be_visible()

    visit.press("Download")
    for name, read in (("metrics.csv", pd.read_csv), ("metrics.xlsx", pd.read_excel)):
        options = {"engine": "calamine"} if name.endswith("xlsx") else {}
        assert "stock.=1+1" in set(read(visit.download(name, tmp_path), **options)["metric"])
    visit.press("Make the report")
    report = visit.page.context.browser.new_page(offline=True)
    report.on("dialog", lambda dialog: (visit.dialogs.append(dialog.message), dialog.dismiss()))
    report.goto(visit.download("report.html", tmp_path).as_uri())
    expect(report.get_by_role("heading", level=1)).to_have_text(SCRIPT)
    assert "=1+1" in report.inner_text("body")
    assert report.evaluate("document.images.length > 2 && [...document.images].every(image => image.naturalWidth)")
    report.close()


@pytest.mark.filterwarnings("ignore:fleet does not use:omjax.Notice")
def test_the_fleet_is_planned(visit, tmp_path):
    visit.choose("Example", "rampion")
    expect(visit.page.get_by_text("The cheapest is")).to_be_visible()
    plan = omjax.plan_fleet(omjax.load("rampion"))
    expect(visit.page.get_by_text("The cheapest is")).to_contain_text(f"{plan.strategy}, at {plan.total_cost:,.0f}")


def test_the_server_listens_on_loopback_alone(port):
    (server,) = (child for child in psutil.Process().children() if str(port) in child.cmdline())
    listening = [each.laddr for each in server.net_connections() if each.status == psutil.CONN_LISTEN]
    assert [tuple(address) for address in listening] == [("127.0.0.1", port)]
