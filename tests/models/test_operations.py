"""Operations worked by hand. Compiling takes most of the time, so the tests share a few farms."""

import math

import numpy as np
import pandas as pd
import pytest

import omjax

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

FARM = """
format: 1
model: operations
farm: {devices: 10, life_years: 20, rated_power_kw: 200, capacity_factor: 0.25}
site: {distance_km: 15}
crew: {technicians: 0, shift_h: 12}
operations: {grouping: sequence, group_size: 1}
vessels:
  boat: {hire: on_request, speed_km_h: 30, power_kw: 400, day_rate: 2400, waiting_day_rate: 240, charter_h: 0}
  tug:
    {hire: on_request, speed_km_h: 15, towing_speed_km_h: 5, power_kw: 1000, day_rate: 7200, waiting_day_rate: 1200,
     mobilisation_cost: 5000, wave_limit_m: 2}
failures:
  valve:
    {rate_per_year: 0.5, power_loss: 0.5, repair_h: 5, preparation_h: 2, vessel: boat, wave_limit_m: 1.5,
     personnel_cost_per_h: 100, equipment_cost_per_h: 50, parts_cost: 700, detection: 0, early_repair_h: 3}
  hull:
    {rate_per_year: 0, power_loss: 0.5, location: port, repair_h: 30, mounting_h: 4, preparation_h: 3, vessel: tug,
     second_vessel: boat, personnel_cost_per_h: 200, parts_cost: 9000}
service:
  look: {interval_h: 1e12, duration_h: 4, preparation_h: 1, vessel: boat, wave_limit_m: 1.5, personnel_cost_per_h: 100}
  clean: {interval_h: 1e12, duration_h: 4, grouping: parallel, vessel: boat, personnel_cost_per_h: 100}
installation:
  tow_out: {towed: true, duration_h: 6, vessel: tug, units: 0}
decommissioning:
  cut: {duration_h: 11, vessel: boat, units: 0, parts_cost: 50}
finance: {price_per_mwh: 100, capex: 1000000, discount_rate: 0.05}
"""


def sea(heights):
    times = pd.date_range("2001-01-01", periods=8760, freq="h", tz="UTC")
    return pd.DataFrame({"hs": heights(times)}, times)


# Every day has 6 h of storm from September to February, and 2 h in the other months.
DAILY = sea(lambda t: np.where(t.hour < np.where((t.month >= 3) & (t.month <= 8), 2, 6), 3.0, 1.0))
CALM = sea(lambda t: np.ones(len(t)))


def daily_wait_h(storm_h, window_h):
    """No window opens in the storm, or in the hours before it that are too few. Their waits are 1, 2, 3 and so on."""
    shut_h = storm_h + window_h - 1
    return shut_h * (shut_h + 1) / 2 / 24


@pytest.fixture(scope="module")
def farm(tmp_path_factory):
    (path := tmp_path_factory.mktemp("operations") / "farm.yaml").write_text(FARM)
    return omjax.load(path)


@pytest.fixture(scope="module")
def run(farm):
    def run(changes, weather=DAILY):
        metrics = omjax.evaluate(farm.replace(changes), weather=weather)
        lost_h = 8760 * (1 - metrics.availability)
        for lines, whole in [
            (r"cost\.", metrics.opex),
            (r"by_operation\.cost", metrics.opex),
            ("by_kind", metrics.opex),
            (r"downtime_h\.", lost_h),
            (r"by_operation\.downtime_h", lost_h),
            ("by_load", metrics.fuel_kg),
            (r"by_operation\.co2_kg", metrics.co2_kg),
        ]:
            assert metrics.filter(regex=f"^{lines}").sum() == pytest.approx(whole, abs=1e-6)
        for name in ("availability", "opex", "energy_mwh", "fuel_litres", "preventive_per_year", "corrective_per_year"):
            assert metrics.filter(like=f"by_year.{name}").mean() == pytest.approx(metrics[name])
        return metrics

    return run


def near(value):
    """The first and last day of a season wait into the other."""
    return pytest.approx(value, rel=6e-3)


def test_a_repair_on_site(run):
    metrics = run({})
    wait_h = metrics["wait_h.corrective.valve"]
    assert wait_h == near(daily_wait_h(6, 1 + 5))
    time_h = wait_h + 2 + 1 + 5
    cost = 8 * 100 + wait_h * 10 + 8 * (100 + 50) + 700
    fuel_kg = 400 * 0.2 * (0.8 * 1 + 0.2 * 5)
    availability = 1 - 0.5 * time_h * 0.5 / 8760
    energy_mwh = 10 * 200 * 0.25 * 8.76 * availability
    lcoe = (1e6 * 0.05 / (1 - 1.05**-20) + 5 * cost) / energy_mwh
    expected = {
        "operation_h.corrective.valve": time_h,
        "operation_cost.corrective.valve": cost,
        "corrective_per_year": 5,
        "preventive_per_year": 0,
        "opex": 5 * cost,
        "fuel_kg": 5 * fuel_kg,
        "fuel_litres": 5 * fuel_kg / 0.86,
        "co2_kg": 5 * fuel_kg * 3.206,
        "availability": availability,
        "energy_mwh": energy_mwh,
        "lcoe": lcoe,
        "opex_per_mwh": 5 * cost / energy_mwh,
        "opex_share_of_capex": 5 * cost / 1e6,
        "opex_share_of_lcoe": 5 * cost / energy_mwh / lcoe,
    }
    assert metrics[list(expected)].to_dict() == pytest.approx(expected)


def test_a_repair_in_port(run):
    """Each voyage is 1 h of sailing, 2 h of mounting and 3 h of towing. The 30 h in port have two nights."""
    metrics = run({"failures.hull.rate_per_year": 0.2, "failures.valve.rate_per_year": 0})
    wait_h = metrics["wait_h.corrective.hull"]
    assert wait_h == near(daily_wait_h(6, 6))
    away_h = 6 + 30 + 24 + wait_h + 6
    assert metrics["operation_h.corrective.hull"] == pytest.approx(wait_h + 3 + away_h)
    assert metrics["availability"] == pytest.approx(1 - 0.2 * (0.5 * (wait_h + 3) + away_h) / 8760)
    costs = {
        "charter": (3 + 12) * (300 + 100),
        "waiting": (2 * wait_h + 54) * (50 + 10),
        "mobilisation": 5000,
        "personnel": (3 + 12 + 30) * 200,
        "parts": 9000,
    }
    assert {line: metrics[f"cost.{line}"] / 2 for line in costs} == pytest.approx(costs)
    assert metrics["opex"] == pytest.approx(2 * sum(costs.values()))
    fuel_kg = {"sailing": 0.8 * (200 * 2 + 80 * 2), "towing": 0.7 * 200 * 6, "working": 0.2 * (200 + 80) * 4}
    assert {load: metrics[f"by_load.fuel_kg.{load}"] / 2 for load in fuel_kg} == pytest.approx(fuel_kg)


def test_long_work_takes_several_trips_and_a_hire_whole_days(run):
    """25 h of work at 11 h a day are three trips, with two nights."""
    metrics = run({"failures.valve.repair_h": 25, "vessels.boat.charter_h": 24}, CALM)
    assert metrics["operation_h.corrective.valve"] == pytest.approx(2 + 3 + 25 + 24)
    assert metrics["cost.charter"] == pytest.approx(5 * 3 * 2400) and metrics["cost.waiting"] == 0
    assert metrics["by_load.fuel_kg.sailing"] == pytest.approx(5 * 3 * 64)
    two_shifts = run({"failures.valve.repair_h": 25, "crew.shifts_per_day": 2}, CALM)
    assert two_shifts["operation_h.corrective.valve"] == pytest.approx(2 + 3 + 25)


def test_monitoring_moves_repairs_to_the_summer_and_the_device_runs_meanwhile(run):
    metrics = run({"failures.valve.detection": 0.6})
    assert (metrics["preventive_per_year"], metrics["corrective_per_year"]) == pytest.approx((3, 2))
    assert metrics["wait_h.early.valve"] == near(daily_wait_h(2, 4))
    assert metrics["operation_h.early.valve"] == pytest.approx(2 + 1 + 3)
    assert metrics["downtime_h.service"] == pytest.approx(0.3 * 6 * 0.5)


def test_each_operation_can_wait_in_the_season_in_which_it_falls(run):
    june = {"service.look.season_start_month": 6, "service.look.season_end_month": 6}
    metrics = run({"operations.seasons": "actual", **june})
    assert metrics["wait_h.corrective.valve"] == near((181 * daily_wait_h(6, 6) + 184 * daily_wait_h(2, 6)) / 365)
    assert metrics["wait_h.planned.look"] == pytest.approx(daily_wait_h(2, 5))


def test_outages_that_overlap_are_not_counted_twice(run):
    rates = {"failures.valve.rate_per_year": 200, "failures.hull.rate_per_year": 20}
    valve, hull = (run(rates | {path: 0})["availability"] for path in reversed(rates))
    assert max(valve, hull) < 0.9 and run(rates)["availability"] == pytest.approx(valve * hull)
    assert run({"failures.valve.rate_per_year": 8000})["availability"] == pytest.approx(0.5)


@pytest.mark.parametrize(("size", "groups"), [(1, [1] * 10), (2, [2] * 5), (4, [4, 4, 2]), (99, [10])])
def test_groups_share_their_trips(run, size, groups):
    idle = {"failures.valve.rate_per_year": 0, "operations.group_size": size}
    sequence, parallel = (run(idle | {f"service.{name}.interval_h": 8760}, CALM) for name in ("look", "clean"))
    trips = [math.ceil(4 * jobs / 11) for jobs in groups]
    assert sequence["cost.personnel"] == pytest.approx(100 * (len(groups) + sum(trips) + 40))
    assert sequence["cost.charter"] == pytest.approx(sequence["cost.personnel"] + 1200 * (sum(trips) - len(groups)))
    assert sequence["fuel_kg"] == pytest.approx(64 * sum(trips) + 16 * 40)
    assert parallel["cost.personnel"] == pytest.approx(100 * 10 * 5)
    assert parallel["cost.charter"] == pytest.approx(100 * len(groups) * 5)
    assert sequence["downtime_h.service"] == pytest.approx(6) and sequence["preventive_per_year"] == pytest.approx(10)


def test_installation_and_decommissioning_go_into_the_cost_of_energy(run):
    before, metrics = run({}, CALM), run({"installation.tow_out.units": 10, "decommissioning.cut.units": 10}, CALM)
    installation, decommissioning = 10 * (5000 + 300 * (3 + 6 + 1)), 10 * (100 * 12 + 50)
    assert (metrics["installation_cost"], metrics["installation_h"]) == pytest.approx((installation, 100))
    assert metrics["installation_fuel_kg"] == pytest.approx(10 * 200 * (0.7 * 3 + 0.2 * 6 + 0.8))
    assert metrics["decommissioning_cost"] == pytest.approx(decommissioning)
    more = (installation + decommissioning / 1.05**20) * 0.05 / (1 - 1.05**-20) / before["energy_mwh"]
    assert metrics["lcoe"] - before["lcoe"] == pytest.approx(more) and metrics["opex"] == before["opex"]


@pytest.mark.parametrize("changes", [{"failures.valve.repair_h": 21}, {"failures.valve.wave_limit_m": 0.95}])
def test_an_operation_with_no_window_is_refused_by_name(run, changes):
    """The longest calm is 22 h. Two trips and 20 h of work fit in it."""
    assert run({"failures.valve.repair_h": 20})["no_window"] == 0
    with pytest.raises(omjax.InputError, match=r"failures\.valve: .* has no weather window") as caught:
        run(changes)
    assert len(caught.value.problems) == 1


def test_a_sweep_names_it_and_equals_each_design_alone(farm, run):
    busy = {"service.look.interval_h": 4380, "operations.group_size": 3}
    designs = pd.DataFrame(
        {
            "failures.valve.repair_h": [4.5, 9, 21],
            "farm.devices": [7, 5000, 10],
            "failures.hull.rate_per_year": [1, 0, 0],
        }
    )
    with pytest.warns(omjax.Notice, match=r"In some designs, failures\.valve find"):
        table = omjax.sweep(farm.replace(busy), designs, weather=DAILY)
    assert table["no_window"].tolist() == [0, 0, 1] and table["wait_h.corrective.valve"][2] == 20 * 8760
    assert table["availability"][2] == pytest.approx(0.5, abs=2e-3)
    for i in (0, 1):
        alone = run(busy | designs.loc[i].to_dict())
        assert table.loc[i, alone.index].to_dict() == pytest.approx(alone.to_dict(), rel=1e-4, abs=1e-6)


def test_a_wind_farm_is_read_as_operations(owez):
    """The jack-up has no speed, so the boat brings its crew: 1.5 h of travel, and 10.5 h of work at 80%."""
    windy = sea(lambda t: np.ones(len(t))).assign(ws_10m=np.where(DAILY.hs > 2, 14.0, 6.0))
    farm = owez.replace(
        {"vessels.boat.wind_limit_m_s": 12, "failures.lifting.repair_h": 4, "failures.minor.repair_h": 6}
    )
    farm = farm.replace({"service.routine.duration_h": 4})
    with pytest.warns(omjax.Notice, match="operations does not use .*stock"):
        metrics = omjax.evaluate(farm, model="operations", weather=windy)
    assert metrics["wait_h.corrective.minor"] == near(daily_wait_h(6, 9))
    assert metrics["failures_per_year.lifting"] == pytest.approx(0.6)
    wait_h = metrics["wait_h.corrective.lifting"]
    assert metrics["operation_h.corrective.lifting"] == pytest.approx(60 + wait_h + 3 + 15 + 12)
    assert metrics["operation_cost.corrective.lifting"] == pytest.approx(310_000 + (wait_h * 20_000 + 30 * 50_000) / 24)
    assert metrics["cost.vessels"] == 2 * 2000 * 365 and metrics["cost.technicians"] == 18 * 100_000


def test_a_wait_of_months_is_pointed_out(run):
    with pytest.warns(omjax.Notice, match="The wait for weather is up to .* for valve\\."):
        run({}, sea(lambda t: np.where(t.month == 7, 1.0, 1.8)))


def test_what_it_lacks_is_named(farm):
    changes = {"vessels.tug.towing_speed_km_h": None, "farm.rated_power_kw": None}
    with pytest.raises(
        omjax.InputError, match=r"(?s)farm\.rated_power_kw.*failures\.hull: none of its vessels can tow"
    ):
        omjax.evaluate(farm.replace(changes))
    with pytest.raises(omjax.InputError, match=r"failures\.valve\.technicians: this key is missing"):
        omjax.evaluate(farm, model="storm-cycle")
