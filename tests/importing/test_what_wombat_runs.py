"""Projects that WOMBAT runs, with something awkward in their files."""

import re
import shutil
from pathlib import Path

import pandas as pd
import pytest

import omjax
from omjax.models.site_weather import SiteWeather
from tests.importing.editing import CONFIG, edited

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

INPUTS = Path(__file__).parents[1] / "inputs"


def sample(name, folder):
    return omjax.import_wombat(INPUTS / name / CONFIG, folder / "farm.yaml")


def mean_weather(imported):
    return SiteWeather(imported.scenario, None).given.hours.mean().to_dict()


def test_a_spare_column_in_the_curve_and_two_directions_in_the_weather(tmp_path):
    assert sample("wombat_unnamed_column", tmp_path).scenario.farm.power_curve == ((4, 100), (12, 5000), (25, 5000))
    imported = sample("wombat_two_directions", tmp_path)
    assert imported.scenario.farm.turbines == 3
    assert mean_weather(imported) == {"wave_height_m": 0.5, "wind_speed_m_s": 9}


def test_a_farm_on_land_has_waves_of_zero_and_runs(tmp_path):
    imported = sample("wombat_land_no_waves", tmp_path)
    assert mean_weather(imported) == {"wave_height_m": 0, "wind_speed_m_s": 9}
    assert any("a wave height of 0" in note for note in imported.notes)
    assert omjax.evaluate(imported.scenario.replace({"simulation.histories": 4}))["downtime_h.storm"] == 0


def test_a_short_charter_lasts_until_the_job_is_done(tmp_path):
    # A turbine runs for 4 years, and is down for 10 days of mobilisation and 120 h of work.
    found = omjax.evaluate(sample("wombat_short_charter", tmp_path).scenario.replace({"simulation.histories": 256}))
    assert found["availability"] == pytest.approx(35_040 / (35_040 + 360), abs=0.001)
    assert found["cost.mobilisation"] == pytest.approx(100_000 * 3 * found["failures_per_year.big_repair"], rel=0.05)


@pytest.mark.parametrize("inline", [False, True])
def test_a_waves_config_leads_to_its_operations(project, imported, inline):
    held = "".join(f"\n  {line}" for line in (project / CONFIG).read_text().splitlines())
    waves = project / "project/config/waves.yaml"
    waves.write_text(
        f"orbit_config: install.yaml\nsoft_capex_date: !!python/tuple\n- 1995\n- 1\nwombat_config: "
        f"{held if inline else 'base.yaml'}\n"
    )
    found = omjax.import_wombat(waves, project.parent / "farm.yaml")
    assert (found.scenario.failures, found.scenario.vessels) == (imported.scenario.failures, imported.scenario.vessels)
    assert any("WAVES config waves.yaml" in note for note in found.notes)
    waves.write_text("orbit_config: install.yaml\n")
    with pytest.raises(omjax.InputError, match="no operations to import"):
        omjax.import_wombat(waves, project.parent / "farm.yaml")


def test_a_config_outside_the_library_that_it_names(project, imported):
    (config := project.parent / "mine.yaml").write_text(f"library: skerry\n{(project / CONFIG).read_text()}")
    assert omjax.import_wombat(config, project.parent / "farm.yaml").scenario.failures == imported.scenario.failures


def test_the_last_of_a_repeated_key_counts_as_in_pyyaml(project):
    found = edited(project, (CONFIG, "layout:", "name: first\nname: last\nlayout:"))
    assert found.scenario.name == "last" and any(note.startswith("Given twice") for note in found.notes)


def test_an_import_advises_no_option_as_it_takes_none(project):
    weather = pd.read_csv(project / "weather/site.csv")
    weather.loc[5, "waveheight"] = -1
    weather.to_csv(project / "weather/site.csv", index=False)
    with pytest.raises(omjax.InputError, match=r"row 7  waveheight: -1 m cannot be .* 30 m\. Correct the file\.$"):
        edited(project)


@pytest.mark.parametrize("cause", ["no wind", "no power curve"])
def test_a_project_that_makes_no_energy_gets_a_capacity_factor(cause, tmp_path):
    project = shutil.copytree(INPUTS / "wombat_two_directions", tmp_path / "project")
    if cause == "no wind":
        pd.read_parquet(weather := project / "weather/w.pqt").assign(windspeed=0.0).to_parquet(weather)
    else:
        turbine = project / "turbines/t.yaml"
        turbine.write_text(re.sub(r"(?m)^power_curve:.*\n( .*\n)*", "", turbine.read_text()))
    found = omjax.import_wombat(project / CONFIG, tmp_path / "farm.yaml")
    assert any(note.startswith("Assumed: a capacity factor of 0.45") and cause in note for note in found.notes)
    metrics = omjax.evaluate(found.scenario.replace({"simulation.histories": 2}))
    assert metrics["energy_mwh"] == pytest.approx(3 * 5 * 8760 * 0.45 * metrics["energy_availability"])
