"""The simulation and the backlog model against known answers, and against each other.

Compiling the backlog model takes most of the time, so the tests share three farms, and change only their numbers.
"""

import importlib.util
import math
from pathlib import Path

import jax
import numpy as np
import pandas as pd
import pytest
from scipy import special, stats

import omjax

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

specification = importlib.util.spec_from_file_location("events", Path(__file__).with_name("event_simulator.py"))
specification.loader.exec_module(events := importlib.util.module_from_spec(specification))

YEARS = 4
FARM = """
format: 1
farm: {turbines: 10, life_years: 4, hub_height_m: 10, power_curve: {0: 0, 20: 2000, 60: 2000}}
site: {distance_km: 0, spacing_km: 0}
crew: {technicians: 100, shift_h: 24, shift_start_h: 0, cost_per_year: 50000, minimum_work_h: 0, jobs_per_shift: 24}
vessels:
  boat: {speed_km_h: 30, wave_limit_m: 90, wind_limit_m_s: 90, passengers: 100, teams: 100, count: 1, day_rate: 1000}
  helicopter: {kind: helicopter, count: 0, speed_km_h: 200, passengers: 6, accessibility: 1, hour_rate: 2000}
  crane: {hire: on_request, count: 1, mobilisation_h: 240, charter_h: 240, day_rate: 5000, mobilisation_cost: 9000}
failures:
  small: {rate_per_year: 0, repair_h: 5, technicians: 2, vessel: boat, backup: helicopter, parts_cost: 100}
  large: {rate_per_year: 0, repair_h: 20, technicians: 2, vessel: boat, lead_time_h: 1, parts_cost: 1000}
  lift: {rate_per_year: 0, repair_h: 30, technicians: 2, vessel: crane}
  cable: {rate_per_year: 0, repair_h: 100, technicians: 2, vessel: boat, units: 2}
service:
  yearly:
    {interval_h: 8760, duration_h: 0, technicians: 2, vessel: boat, parts_cost: 500,
     season_start_month: 1, season_end_month: 12}
finance: {price_per_mwh: 100, capex: 10000000}
simulation: {histories: 192}
"""
AGEING = {
    "failures.cable": None,
    "failures.large": None,
    "vessels.crane.booked_dates": ["06-01 to 07-31"],
    "vessels.crane.from_year": 2,
    "vessels.boat.until_year": YEARS,
    "service.yearly.stays_stopped": True,
    "failures.small.one_window": True,
    "failures.small.weibull_shape": 1,
    "failures.small.detection": 0,
    "failures.small.early_parts_cost": 10,
    "stock": {"interval_h": 720, "availability": 0.6, "parts": {"gear": {"rate_per_year": 0, "price": 1000}}},
}
SHIFTS = {"crew.shift_h": 12, "site.distance_km": 30, "vessels.boat.wave_limit_m": 1.5}


@pytest.fixture(scope="module")
def weather():
    """Storms that last whole days, a third of the time, with more wind in them."""
    days = np.repeat(np.random.default_rng(0).random(365 * YEARS // 3 + 1) < 1 / 3, 3)[: 365 * YEARS]
    times = pd.date_range("2001-01-01", periods=8760 * YEARS + 24, freq="h", tz="UTC")
    stormy = np.insert(np.repeat(days, 24), 24 * (365 * 3 + 59), [False] * 24)
    return pd.DataFrame({"hs": np.where(stormy, 3.0, 1.0), "ws_10m": np.where(stormy, 15.0, 5.0)}, times), days


@pytest.fixture(scope="module")
def farm(tmp_path_factory):
    (path := tmp_path_factory.mktemp("daily") / "farm.yaml").write_text(FARM)
    return omjax.load(path)


@pytest.fixture(scope="module")
def run(farm, weather):
    def run(changes, model="simulation", **options):
        if model == "backlog":
            # It has no histories, and another number of them would compile it again.
            changes = {path: value for path, value in changes.items() if path != "simulation.histories"}
        metrics = omjax.evaluate(farm.replace(changes), model=model, weather=weather[0], **options)
        assert metrics.filter(regex=r"^downtime_h").sum() == pytest.approx(8760 * (1 - metrics.availability), abs=0.05)
        assert metrics.filter(regex=r"^cost").sum() == pytest.approx(metrics.opex, rel=1e-5)
        return metrics

    return run


def check(metrics, name, expected, allowance=0.0):
    """Within three standard errors, and what a new farm's first days or the model's own method allow."""
    error = metrics.get(f"standard_error.{name}", 0)
    assert metrics[name] == pytest.approx(expected, abs=3 * error + allowance)


both = pytest.mark.parametrize("model", ["simulation", "backlog"])


@both
def test_no_failures_leave_only_the_service(run, model):
    metrics = run({"service.yearly.duration_h": 60, **SHIFTS}, model)
    assert metrics["availability"] == pytest.approx(1 - 60 / 8760, abs=2e-6)
    assert metrics["cost.service"] == pytest.approx(10 * 500) and metrics["service_done.yearly"] == pytest.approx(1)
    assert run({}, model)["availability"] == pytest.approx(1, abs=1e-5)


@both
@pytest.mark.parametrize(("repair_h", "lead_time_h"), [(5, 1), (20, 1), (60, 1), (10, 100)])
def test_one_class_with_ample_crews_and_no_weather(run, model, repair_h, lead_time_h):
    changes = {"rate_per_year": 8, "repair_h": repair_h, "lead_time_h": lead_time_h}
    metrics = run({f"failures.large.{key}": value for key, value in changes.items()}, model)
    availability = 1 / (1 + 8 * (repair_h + lead_time_h) / 8760)
    check(metrics, "availability", availability, 2e-4 if model == "simulation" else 1e-3)
    check(metrics, "failures_per_year.large", 8 * availability, 0.01)


@pytest.mark.parametrize(("turbines", "rate", "repair_h"), [(5, 6, 100), (12, 4, 130), (8, 12, 48)])
def test_the_finite_source_queue(run, turbines, rate, repair_h):
    """One crew and constant repair times, by the formula of Takács (1962)."""
    changes = {"farm.turbines": turbines, "crew.technicians": 2, "failures.small.repair_h": repair_h}
    metrics = run(changes | {"failures.small.rate_per_year": rate})
    load = rate * repair_h / 8760
    terms = [special.comb(turbines - 1, n) * np.prod(np.expm1(load * np.arange(1, n + 1))) for n in range(turbines)]
    busy = 1 - 1 / (1 + turbines * load * sum(terms))
    check(metrics, "availability", busy / (turbines * load))


@both
@pytest.mark.parametrize("turbines", [10, 5000])
def test_a_farm_that_is_never_reached_runs_down_and_drops_no_job(run, model, turbines):
    metrics = run(
        {"failures.small.rate_per_year": 2, "vessels.boat.wave_limit_m": 0.5, "farm.turbines": turbines}, model
    )
    check(metrics, "availability", -math.expm1(-2 * YEARS) / (2 * YEARS), 3e-4)
    assert metrics["open_repairs"] == pytest.approx(metrics["failures_per_year.small"] * turbines * YEARS, rel=1e-4)
    assert metrics["open_repairs"] == pytest.approx(turbines, rel=2e-3)
    assert metrics["service_done.yearly"] == pytest.approx(0, abs=1e-5) and abs(metrics["cost.parts"]) < 0.01 * turbines


@pytest.mark.parametrize(("turbines", "crews", "lifts"), [(6, 1, 0), (12, 2, 0), (8, 2, 0.8)])
def test_an_event_by_event_simulator_agrees(run, weather, turbines, crews, lifts):
    rates = {"failures.lift.rate_per_year": lifts, "failures.small.rate_per_year": 8, "failures.large.rate_per_year": 2}
    metrics = run({"farm.turbines": turbines, "crew.technicians": 2 * crews, **rates, **SHIFTS})
    windows = [(24 * day + 1, 24 * day + 11, 1) for day in np.flatnonzero(~weather[1])]
    kinds = [(lifts / 8760, 30, 0), (8 / 8760, 5, 0), (2 / 8760, 20, 1)]
    random = np.random.default_rng(1)
    lives = np.array(
        [events.simulate(random, turbines, crews, kinds, windows, 8760 * YEARS, (240, 240)) for _ in range(60)]
    )
    noise = 3 * math.hypot(stats.sem(lives[:, 0]), metrics["standard_error.availability"])
    assert noise < 0.005 and metrics["availability"] == pytest.approx(lives[:, 0].mean(), abs=noise)
    assert metrics["on_hire.crane"] == pytest.approx(lives[:, 1].mean(), rel=0.1)


@both
def test_a_partial_loss_stops_the_turbine_only_for_the_work(run, model):
    changes = {"rate_per_year": 1, "power_loss": 0.4, "lead_time_h": 400}
    metrics = run({f"failures.large.{key}": value for key, value in changes.items()} | {"farm.turbines": 200}, model)
    check(metrics, "availability", 1 / (1 + 20 / 8760), 3e-5)
    assert metrics["availability"] - metrics["energy_availability"] == pytest.approx(0.4 * 400 / 8760, rel=0.03)


@both
def test_a_cable_stops_the_turbines_behind_it(run, model):
    metrics = run({"failures.cable.rate_per_year": 3}, model)
    check(metrics, "availability", 1 / (1 + 300 / 8760), 3e-4)
    assert metrics["downtime_h.grid"] == pytest.approx(8760 * (1 - metrics["availability"]), rel=0.01)


@both
def test_a_rare_lift_costs_one_mobilisation_and_one_period(run, model):
    metrics = run({"failures.lift.rate_per_year": 0.03, "simulation.histories": 4000}, model)
    lifts = 10 * metrics["failures_per_year.lift"]
    assert metrics["mobilisations_per_year.crane"] == pytest.approx(lifts, rel=0.05)
    assert metrics["cost.charter"] == pytest.approx(lifts * 10 * 5000, rel=0.05)
    assert metrics["failure_downtime_h.lift"] / metrics["failures_per_year.lift"] == pytest.approx(270, rel=0.05)


@both
def test_wind_stops_a_boat_as_waves_do_and_a_helicopter_gets_through(run, model):
    failing = {"failures.small.rate_per_year": 6}
    by_waves, by_wind = (
        run(failing | {f"vessels.boat.{k}": v}, model) for k, v in [("wave_limit_m", 2), ("wind_limit_m_s", 9)]
    )
    assert by_wind["availability"] == by_waves["availability"] > by_waves["energy_availability"]
    flown = run(failing | {"vessels.boat.wave_limit_m": 2, "vessels.helicopter.count": 1}, model)
    assert flown["availability"] == pytest.approx(run(failing, model)["availability"], abs=1e-5)
    assert (
        flown["cost.flights"] == pytest.approx(2000 * flown["flights_per_year.helicopter"])
        and flown["cost.flights"] > 0
    )


@both
def test_seats_limit_crews_as_technicians_do(run, model):
    busy = {"failures.large.rate_per_year": 20, **SHIFTS}
    few_seats, few_people = (run(busy | {path: 2}, model) for path in ("vessels.boat.passengers", "crew.technicians"))
    assert few_seats["availability"] == pytest.approx(few_people["availability"], abs=1e-4)
    assert few_seats["availability"] < run(busy, model)["availability"] - 0.05


@both
def test_service_keeps_to_its_season_and_the_rest_is_charged(run, model):
    """One crew has the 720 h of June, for ten services of 120 h."""
    season = {"service.yearly.season_start_month": 6, "service.yearly.season_end_month": 6, "crew.technicians": 2}
    metrics = run(season | {"service.yearly.duration_h": 120}, model)
    assert metrics["service_done.yearly"] == pytest.approx(0.6, abs=0.02)
    assert metrics["by_month.availability.06"] == pytest.approx(0.9, abs=1e-3)
    assert metrics["by_month.availability.07"] == pytest.approx(1, abs=1e-6)
    assert metrics["cost.deferred"] > 4 * 500


@both
@pytest.mark.parametrize("shape", [1, 3])
def test_weibull_lives_give_the_renewals_of_a_plain_count(run, model, shape):
    metrics = run(AGEING | {"failures.small.weibull_shape": shape, "failures.small.rate_per_year": 0.4}, model)
    lives = stats.weibull_min(shape, scale=2.5 / math.gamma(1 + 1 / shape)).rvs((200_000, 12), random_state=0)
    check(metrics, "failures_per_year.small", (lives.cumsum(axis=1) < YEARS).sum(axis=1).mean() / YEARS, 0.002)


@both
def test_failures_that_are_caught_early_stop_nothing_while_they_wait(run, model):
    late = AGEING | SHIFTS | {"failures.small.rate_per_year": 2, "farm.turbines": 10}
    unseen, seen = run(late, model), run(late | {"failures.small.detection": 0.75}, model)
    assert seen["downtime_h.storm"] == pytest.approx(unseen["downtime_h.storm"] / 4, rel=0.08)
    assert seen["cost.parts"] == pytest.approx(10 * seen["failures_per_year.small"] * (25 + 7.5), rel=0.04)


@both
def test_turbines_wait_for_parts_as_periodic_review_has_it(run, model):
    metrics = run(AGEING | {"stock.parts.gear.rate_per_year": 1, "stock.parts.gear.lead_time_h": 480}, model)
    demand_per_h = 10 / 8760
    level = stats.poisson.ppf(0.6, demand_per_h * 1200)
    wanted = np.maximum(np.arange(40) - level, 0)
    means = demand_per_h * metrics["availability"] * np.linspace(480, 1200, 200)
    short = np.mean([wanted @ stats.poisson.pmf(np.arange(40), mean) for mean in means])
    assert metrics["stock.gear"] == level
    assert metrics["downtime_h.spares"] == pytest.approx(876 * short, rel=0.1)


BUSY = {
    "failures.small.rate_per_year": 8,
    "failures.large.rate_per_year": 2,
    "failures.lift.rate_per_year": 0.3,
    **SHIFTS,
}


@pytest.mark.parametrize(
    "changes",
    [{"farm.turbines": 60, "crew.technicians": people, "service.yearly.duration_h": 40} for people in (8, 30)]
    + [{"farm.turbines": 30, "vessels.crane.charter_h": 24, "vessels.crane.mobilisation_h": 0}],
)
def test_backlog_is_near_the_simulation(run, changes):
    simulated, expected = (run(BUSY | changes, model) for model in ("simulation", "backlog"))
    assert expected["availability"] == pytest.approx(simulated["availability"], abs=0.005)
    assert expected["opex"] == pytest.approx(simulated["opex"], rel=0.03)
    assert set(expected.index) < set(simulated.index)


@pytest.mark.parametrize(
    "changes",
    [
        {"crew.technicians": 7, "failures.large.technicians": 3},
        {"vessels.boat.transfer_h": 0.5, "site.spacing_km": 2},
        {"vessels.boat.transfer_h": 0.5, "site.spacing_km": 2, "vessels.boat.count": 4},
        {"vessels.boat.teams": 1, "vessels.boat.count": 3},
        {"crew.technicians": 8, "crew.jobs_per_shift": 1},
        {"crew.minimum_work_h": 5, "crew.technicians": 8},
    ],
)
def test_backlog_sees_teams_boats_and_practices_as_the_simulation_does(run, changes):
    farm = BUSY | {"farm.turbines": 40, "service.yearly.duration_h": 40, "simulation.histories": 48} | changes
    simulated, expected = (run(farm, model) for model in ("simulation", "backlog"))
    check(simulated, "availability", expected["availability"], 0.005)


@both
def test_each_further_team_on_a_boat_has_a_shorter_day(run, model):
    """Three teams have 10 - 1, 10 - 2 and 10 - 3 h of each of June's 30 days. Six boats give each 10 - 1 h."""
    june = {"service.yearly.season_start_month": 6, "service.yearly.season_end_month": 6, "crew.technicians": 6}
    farm = june | {"service.yearly.duration_h": 3000, "crew.shift_h": 10, "vessels.boat.transfer_h": 0.5}
    for boats, hours in ((1, 9 + 8 + 7), (6, 3 * 9)):
        metrics = run(farm | {"vessels.boat.count": boats, "simulation.histories": 2}, model)
        assert metrics["downtime_h.service"] == pytest.approx(30 * hours / 10, rel=0.005)


def test_the_calendar_of_vessels_and_services_is_that_of_the_simulation(run):
    """The crane has the 61 days of June and July from the second year, and the boat is paid for three years of four."""
    rates = {"failures.small.rate_per_year": 8, "failures.lift.rate_per_year": 0.3, "vessels.boat.until_year": 3}
    changes = AGEING | SHIFTS | rates | {"service.yearly.duration_h": 30, "service.yearly.first_due_h": 4000}
    simulated, expected = (run(changes, model) for model in ("simulation", "backlog"))
    assert expected["cost.vessels"] == pytest.approx(365 * 1000 * 3 / 4)
    assert expected["cost.charter"] == pytest.approx(61 * 5000 * 3 / 4)
    assert expected["mobilisations_per_year.crane"] == pytest.approx(3 / 4)
    check(simulated, "availability", expected["availability"], 0.005)
    assert expected["downtime_h.service"] == pytest.approx(simulated["downtime_h.service"], rel=0.15)


def test_a_farm_with_no_work_and_less_than_a_year_to_live(run):
    metrics = run({"failures": None, "service": None, "farm.life_years": 0.5, "simulation.histories": 2})
    assert metrics["availability"] == 1 and not metrics.filter(regex="failures_per_year|by_year").size


def test_a_short_life_in_a_sweep_has_the_wind_of_its_own_years(farm, weather):
    idle = farm.replace({"failures": None, "service": None, "simulation.histories": 2})
    table = omjax.sweep(idle, {"farm.life_years": [1, 4]}, model="backlog", weather=weather[0], metrics="energy_mwh")
    expected = [10 * 8.76 * (500 + 1000 * weather[1][: 365 * years].mean()) for years in (1, 4)]
    assert abs(expected[0] / expected[1] - 1) > 0.01
    assert table.energy_mwh.tolist() == pytest.approx(expected, rel=2e-3)


def test_years_months_and_percentiles_fit_the_means(run):
    metrics = run(BUSY)
    assert metrics.filter(like="by_year.opex").mean() == pytest.approx(metrics["opex"], rel=1e-5)
    assert metrics.filter(like="by_year.availability").mean() == pytest.approx(metrics["availability"], rel=1e-5)
    assert metrics.filter(like="by_month.energy_mwh").sum() == pytest.approx(metrics["energy_mwh"], rel=1e-5)
    deviation = metrics["standard_error.availability"] * math.sqrt(192)
    assert metrics["p90.availability"] - metrics["p10.availability"] == pytest.approx(2.563 * deviation, rel=0.2)
    means = [run(BUSY, seed=seed)["availability"] for seed in range(12)]
    assert np.std(means, ddof=1) == pytest.approx(metrics["standard_error.availability"], rel=0.6)


def test_a_sweep_shares_its_random_numbers_and_equals_each_design_alone(farm, run, weather):
    grid = {"site.distance_km": [30, 29.5, 30]}
    table = omjax.sweep(farm.replace(BUSY), grid, model="simulation", weather=weather[0], seed=5)
    alone = run(BUSY, seed=5)
    assert table["availability"][0] == table["availability"][2] == pytest.approx(alone["availability"], abs=2e-6)
    assert abs(table["failures_per_year.small"].diff()[1]) < alone["standard_error.failures_per_year.small"] / 3


def test_backlog_has_the_gradients_of_its_differences(farm, weather):
    short = {"farm.life_years": 1, "failures.cable": None, "failures.large.lead_time_h": 0, "farm.turbines": 60}
    f = omjax.function(farm.replace(BUSY | short), model="backlog")
    at = {
        "crew.technicians": 7.4,
        "vessels.boat.count": 0.9,
        "vessels.boat.wave_limit_m": 1.5,
        "crew.shift_h": 11.3,
        "vessels.crane.charter_h": 250.0,
    }
    slope = jax.jit(lambda at, along: jax.jvp(lambda values: f(values)["total_cost"], (at,), (along,)))
    still = dict.fromkeys(at, 0.0)
    for path, value in at.items():
        above, below = (slope(at | {path: value * factor}, still)[0] for factor in (1.001, 0.999))
        assert float(slope(at, still | {path: 1.0})[1]) == pytest.approx(
            float(above - below) / (0.002 * value), rel=0.1
        ), path


def test_tuning_is_as_good_as_a_grid_and_the_simulation_confirms_it(farm, weather):
    start = farm.replace(BUSY | {"farm.turbines": 60})
    options = {"model": "backlog", "weather": weather[0]}
    bounds = {"crew.technicians": (2, 33), "vessels.crane.charter_h": (48, 600)}
    best = omjax.tune(start, bounds, minimize="total_cost", verify=True, **options)
    grid = {"crew.technicians": range(2, 34), "vessels.crane.charter_h": np.linspace(48, 600, 8)}
    lowest = omjax.sweep(start, grid, metrics=["total_cost"], **options)["total_cost"].min()
    assert best.metrics["total_cost"] <= lowest * (1 + 1e-4)
    gain = best.start_metrics["total_cost"] - best.metrics["total_cost"]
    assert best.verified.confirmed and best.verified.gain == pytest.approx(gain, rel=0.05)
