"""Sections that are silent follow the farm. What they should hold is spelt out here from the manual."""

import dataclasses

import jax
import numpy as np
import pytest
from scipy import stats

import omjax
from omjax.analysis.evaluate import metrics_of
from omjax.models import case_of, reading_of
from omjax.models.reads import Reading
from omjax.planning import fleet, schedule
from omjax.planning.fleet.inputs import basis_of
from omjax.report.figures import inputs_by_path
from omjax.scenario.paths import parameters, with_values

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

TEXT = """\
format: 1
farm: {turbines: 6, life_years: 12, rated_power_kw: 4000, capacity_factor: 0.5, efficiency: 0.9, failure_factor: 2}
site: {distance_km: 30}
crew: {technicians: 7, shift_h: 10, shift_start_h: 6, efficiency: 0.8, cost_per_year: 70000}  # by day
vessels:
  boat: {count: 2, passengers: 12, speed_km_h: 30, transfer_h: 0.25, wave_limit_m: 1.5, day_rate: 2000, power_kw: 900}
  air: {kind: helicopter, speed_km_h: 200, accessibility: 0.9, hour_rate: 3000, minimum_flight_h: 0.5, day_rate: 100}
  crane: {hire: on_request, accessibility: 0.5, day_rate: 50000, mobilisation_cost: 90000, mobilisation_h: 300,
          charter_h: 240, speed_km_h: 15}
failures:
  minor: {rate_per_year: 3, repair_h: 3, diagnosis_h: 1, technicians: 2, vessel: boat, backup: air, parts_cost: 500}
  reset: {mtbf_h: 8760, repair_h: 0.8, technicians: 2, vessel: boat}
  blade: {rate_per_year: 0.05, repair_h: 32, lead_time_h: 100, technicians: 5, vessel: crane, parts_cost: 110000,
          weibull_shape: 3, detection: 0.6, early_parts_cost: 10000, early_repair_h: 20}
service:
  oil: {interval_h: 2190, duration_h: 12, technicians: 3, vessel: boat, parts_cost: 100}
finance: {price_per_mwh: 80, discount_rate: 0.05, capex: 1000000}
"""
STAFF = {"technicians": ["technician"]}
FLEET = {
    "technicians": {"technician": {"cost_per_year": 70_000, "shift_h": 10}},
    "vessels": {
        "boat": {"lease_cost": 730_000, "speed_km_h": 30, "transfer_h": 0.25, "passengers": 12, "wave_limit_m": 1.5},
        "air": {
            "kind": "helicopter",
            "lease_cost": 36_500,
            "hour_rate": 3000,
            "speed_km_h": 200,
            "workable_days": 328.5,
        },
        "crane": {"lease_cost": 590_000, "lease_days": 10, "preparation_h": 300, "workable_days": 5},
    },
    "categories": {
        "minor": STAFF | {"rate_per_year": 3, "work_h": 5, "team": 2, "vessels": ["boat", "air"]},
        "reset": STAFF | {"rate_per_year": 1, "work_h": 1, "team": 2, "vessels": ["boat"]},
        "blade": STAFF | {"rate_per_year": 0.05, "work_h": 40, "team": 5, "logistics_h": 100, "vessels": ["crane"]},
        "oil": STAFF | {"kind": "preventive", "rate_per_year": 4, "work_h": 15, "team": 3, "vessels": ["boat"]},
    },
}
FLEET["vessels"] = {name: kind | {"shift_h": 10} for name, kind in FLEET["vessels"].items()}
SCHEDULE = {
    "teams": 2,
    "shift_start_h": 7,
    "shift_h": 8,
    "access_h": 0.5,
    "transport": {"boat": {"cost_per_day": 2000, "wave_limit_m": 1.5}, "air": {"cost_per_day": 3100}},
    "tasks": {f"oil {part}/2": {"duration_h": 7.5, "deadline_day": 91} for part in (1, 2)},
    "failures": {"minor": {"turbine": 2, "repair_h": 5}},
    "replay": {"failures_per_year": 4, "repair_h": 4},
}
TURBINE = {"life_years": 12, "mean_power_kw": 1800}
MONITORING = TURBINE | {"detection": 0, "damage_share": 1}
MONITORING["components"] = {
    "minor": {"mean_life_years": 1 / 6, "failure_cost": 500, "repair_h": 5},
    "reset": {"mean_life_years": 0.5, "failure_cost": 0, "repair_h": 1},
    "blade": {"mean_life_years": 10, "weibull_shape": 3, "failure_cost": 400_000, "repair_h": 40, "lead_time_h": 400}
    | {"detection": 0.6, "damage_share": 0.75},
}
CRACKS = {"strategy": "visual", "crack_rate_per_year": 0.1, "crack_to_failure_years": 2}
CRACKS["visual"] = {"inspection_cost": 200, "major": {"detection": 0.9, "repair_cost": 9000, "repair_h": 20}}
MODELS = {
    "condition-monitoring": ("condition_monitoring", {}, MONITORING),
    "blade-inspection": ("blade_inspection", CRACKS, CRACKS | TURBINE | {"failure_cost": 400_000, "failure_h": 440}),
}
SEEN = {"condition_monitoring.detection": 0.5, "condition_monitoring.damage_share": 0.5}
NO_WORK = dict.fromkeys(("crew", "vessels", "failures", "service"))
WIND = {"farm.capacity_factor": None, "farm.power_curve": {4: 0, 12: 4000, 25: 4000}, "farm.hub_height_m": 90}
WIND["site.wind"] = {"weibull_scale_m_s": 9, "height_m": 60}


@pytest.fixture(scope="module")
def farm(tmp_path_factory):
    (path := tmp_path_factory.mktemp("farm") / "farm.yaml").write_text(TEXT)
    return omjax.load(path)


@pytest.mark.parametrize(
    "section",
    [
        None,
        {"categories": FLEET["categories"]},
        {"vessels": FLEET["vessels"]},
        {"vessels": {"crane": {"lease_days": 10}}, "categories": {"oil": {"team": 3}}},
    ],
)
def test_a_fleet_is_that_of_the_section_spelt_out(farm, section):
    expected = omjax.plan_fleet(
        farm.replace(NO_WORK | {"crew": {"technicians": 0, "shift_start_h": 6}, "fleet": FLEET})
    )
    plan = omjax.plan_fleet(farm.replace({"fleet": section}))
    assert (plan.technicians, plan.vessels) == (expected.technicians, expected.vessels)
    assert plan.cost == pytest.approx(expected.cost)


def test_what_a_fleet_section_gives_wins_and_what_follows_from_it_moves(farm):
    kinds = {
        "crane": {"lease_days": 20},
        "boat": {"workable_days": 100},
        "small": {"kind": "daughter", "lease_cost": 1},
    }
    own = farm.replace({"fleet": {"vessels": kinds, "technicians": {"aboard": {"offshore": True}}}}).fleet
    assert (own.vessels["crane"].lease_cost, own.vessels["crane"].workable_days) == (1_090_000, 10)
    assert own.vessels["boat"].wave_limit_m is None and own.technicians["aboard"].cost_per_year == 70_000
    assert own.categories["oil"].vessels == ("boat", "small") and own.categories["blade"].vessels == ("crane",)
    assert own.categories["oil"].technicians == ("technician", "aboard")
    alone = farm.replace({"fleet": {"categories": {"oil": FLEET["categories"]["oil"]}}})
    assert list(alone.fleet.categories) == ["oil"]


def test_a_range_of_fleets_takes_either_path_and_names_one_that_is_not_read(farm):
    by_farm = omjax.plan_fleet(farm, {"vessels.boat.day_rate": [1000, 3000]})
    by_section = omjax.plan_fleet(farm, {"fleet.vessels.boat.lease_cost": [365_000, 1_095_000]})
    assert list(by_farm["total_cost"]) == list(by_section["total_cost"]) and by_farm["total_cost"].is_unique
    with pytest.warns(omjax.Notice, match=r"fleet does not use vessels.boat.day_rate. Varying it changes nothing"):
        omjax.plan_fleet(farm.replace({"fleet.vessels.boat.lease_cost": 1}), {"vessels.boat.day_rate": [1, 2]})


def test_a_schedule_is_that_of_the_section_spelt_out(farm):
    today = {"schedule.today": "2026-06-01"}
    spelt = farm.replace(NO_WORK | {"schedule": SCHEDULE}).replace(today)
    silent = farm.replace({"schedule.failures.minor.turbine": 2} | today)
    with pytest.warns(omjax.Notice, match=r"2 teams of 3. A shift has 8 h .* service.oil is open on every turbine"):
        plan = omjax.plan_schedule(silent)
    assert plan.to_dict() == omjax.plan_schedule(spelt).to_dict()
    assert silent.schedule.replay.model_dump() == pytest.approx(spelt.schedule.replay.model_dump())
    assert not farm.replace({"schedule.tasks": {}}).schedule.tasks


@pytest.mark.parametrize("model", MODELS)
def test_a_component_model_is_that_of_the_section_spelt_out(farm, model):
    section, given, spelt = MODELS[model]
    silent = farm.replace({"model": model, section: given})
    spelt = farm.replace(NO_WORK | {"farm": None, "site": None, "model": model, section: spelt})
    assert dict(omjax.evaluate(silent)) == pytest.approx(dict(omjax.evaluate(spelt)))


def test_a_sweep_follows_the_farm_unless_the_sections_own_key_is_varied(farm):
    silent = farm.replace({"model": "condition-monitoring", "condition_monitoring.components": {"minor": {}}} | SEEN)
    # Failures come at a steady rate, and half of them cost half as much.
    expected = [6 * (375 + 5 * mw * 80) * (1 - 1.05**-life) / 0.05 for life in (5, 14) for mw in (0.9, 2.7)]
    for designs in (
        {"farm.life_years": [5, 14], "farm.capacity_factor": [0.25, 0.75]},
        {"condition_monitoring.life_years": [5, 14], "condition_monitoring.mean_power_kw": [900, 2700]},
    ):
        found = omjax.sweep(silent, designs, metrics=["life_cycle_cost"])["life_cycle_cost"]
        assert list(found) == pytest.approx(expected, rel=1e-4)


def test_slopes_flow_from_the_farm_and_a_rate_of_zero_costs_nothing(farm):
    silent = farm.replace({"model": "condition-monitoring", "condition_monitoring.components": {"minor": {}}} | SEEN)
    cost = omjax.function(silent)
    at_rate = jax.jit(jax.value_and_grad(lambda rate: cost({"failures.minor.rate_per_year": rate})["life_cycle_cost"]))
    assert at_rate(3.0)[1] == pytest.approx(2 * (375 + 5 * 1.8 * 80) * (1 - 1.05**-12) / 0.05, rel=1e-3)
    assert at_rate(0.0)[0] < 0.01 and 0 < at_rate(0.0)[1] < 1e9


def test_the_mean_power_is_that_of_the_curve_in_the_wind_at_the_hub(farm):
    speeds = np.linspace(0, 25, 25_001)
    density = stats.weibull_min.pdf(speeds, 2, scale=9 * 1.5**0.1)
    power_kw = 0.9 * np.trapezoid(np.interp(speeds, [4, 12], [0, 4000]) * density, speeds)
    plain = farm.replace({"model": "blade-inspection", "blade_inspection": CRACKS})
    windy = plain.replace(WIND | {"blade_inspection.life_years": 12})
    losses = [omjax.evaluate(one)["life_cost.lost_production"] for one in (plain, windy)]
    assert losses[1] / losses[0] == pytest.approx(power_kw / 1800, rel=1e-4)


def test_a_saved_scenario_goes_on_following_the_farm(farm, tmp_path):
    silent = farm.replace({"fleet": {}, "schedule": {}, "condition_monitoring": {}})
    changes = {"schedule.transport.boat.cost_per_day": 0, "condition_monitoring.components.reset": None}
    silent.replace(changes | {"fleet.vessels.boat.passengers": 6}).save(path := tmp_path / "saved.yaml")
    later = omjax.load(path).replace(
        {"farm.life_years": 30, "vessels.boat.wave_limit_m": 2, "vessels.boat.passengers": 9}
    )
    assert "# by day" in path.read_text() and later.condition_monitoring.life_years == 30
    assert list(later.condition_monitoring.components) == ["minor", "blade"]
    assert list(later.schedule.transport) == ["boat", "air"]
    assert (later.schedule.transport["boat"].cost_per_day, later.schedule.transport["boat"].wave_limit_m) == (0, 2)
    assert (later.fleet.vessels["boat"].passengers, later.fleet.vessels["boat"].wave_limit_m) == (6, 2)
    assert later.replace({"fleet.vessels.boat.passengers": None}).fleet.vessels["boat"].passengers == 9


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"fleet.vessels.barge": {}}, "fleet.vessels.barge.lease_cost: this key is missing"),
        ({"fleet.vessels.crane.lease_days": "long"}, "fleet.vessels.crane.lease_days: "),
        ({"fleet.vessels.boat": 3}, "fleet.vessels.boat: expected a section"),
        ({"schedule.transport": 3}, "schedule.transport: expected a section"),
        ({"fleet.categories.oil.vessels": ["baot"]}, 'Did you mean "boat"'),
        ({"fleet": {"categories": {}}, "crew": None}, "fleet.technicians: this key is missing"),
        ({"fleet": {}, "failures.minor.vessel": "baot"}, 'failures.minor.vessel: there is no vessel "baot"'),
        ({"schedule.tasks.paint": {"deadline_day": 3}}, "schedule.tasks.paint.duration_h: this key is missing"),
        ({"condition_monitoring": {"components": {"minor": {}}, "damage_share": 1}}, "detection: this key is missing"),
    ],
)
def test_what_neither_gives_is_named_once(farm, changes, message):
    with pytest.raises(omjax.InputError, match=message) as caught:
        farm.replace(changes)
    assert len(caught.value.problems) == 1


def test_an_entry_from_the_farm_is_not_removed_in_silence(farm):
    with pytest.raises(omjax.InputError, match="oil: this comes from the farm"):
        farm.replace({"fleet": {}}).replace({"fleet.categories.oil": None})


def others(scenario, path):
    """The scenario with valid values that are ever further from its own."""
    value, valid = parameters(scenario)[path]
    for other in [value + 1] * valid.whole + [value * factor for factor in (0.7, 0, 9, 0.1)] + [0.3]:
        if other != value and valid.holds(other) and (not valid.whole or other == int(other)):
            try:
                yield other, scenario.replace({path: other})
            except omjax.InputError:
                continue


def misreported(scenario, reading, outcome):
    """The numbers that are set, and either change the outcome though reported, or neither."""
    own, unused = outcome(scenario, {}), reading.unused()
    given = [path for path, (_, is_set) in inputs_by_path(scenario).items() if is_set and path in parameters(scenario)]
    moves = {path: any(outcome(other, {path: v}) != own for v, other in others(scenario, path)) for path in given}
    assert len(unused) > 2
    return [path for path in given if moves[path] == (path in unused)]


def year_in_numbers(scenario, _):
    year = basis_of(scenario, None).year
    needs = [
        (year.need(one, rates.per_year[name], way), year.lease_h(way.vessel), year.technician_h(way.technician))
        for rates in year.scenarios(uncertain=True)[:1]
        for name, one in year.fleet.categories.items()
        for way in year.ways(one)
    ]
    kinds = [(kind.lease_cost, kind.passengers, kind.max_count) for kind in year.fleet.vessels.values()]
    return needs, kinds, year.fleet.technicians, [one.team for one in year.fleet.categories.values()], year.turbines


def test_each_number_changes_the_year_of_a_fleet_or_is_reported(farm):
    own = {"array_cable_km": 1, "vessels": {"boat": {"workable_days": 200, "wave_limit_m": 2, "speed_km_h": 20}}}
    own["categories"] = {"minor": {"work_h": 4}}
    scenario = farm.replace({"fleet": own})
    assert misreported(scenario, Reading(fleet.READS, scenario), year_in_numbers) == []


def morning_in_numbers(scenario, _):
    own, farm = scenario.schedule, scenario.farm
    section = own.model_dump(exclude={"overtime_cost"}) | {"overtime": own.overtime_h * own.overtime_cost}
    power_kw = farm.rated_power_kw * farm.capacity_factor * farm.efficiency
    return section, power_kw, farm.turbines, farm.failure_factor, scenario.finance.price_per_mwh


def test_each_number_changes_the_morning_of_a_schedule_or_is_reported(farm):
    scenario = farm.replace({"schedule": {"overtime_cost": 9, "tasks": {"oil": {"deadline_day": 9}}}})
    assert misreported(scenario, Reading(schedule.READS, scenario), morning_in_numbers) == []


@pytest.mark.parametrize("model", MODELS)
def test_each_number_changes_a_component_model_or_is_reported(farm, model):
    section, given, _ = MODELS[model]
    scenario = farm.replace(WIND | {"model": model, section: given | {"life_years": 12}})
    case = case_of(scenario)

    def results(_, values):
        found = metrics_of(dataclasses.replace(case, scenario=with_values(scenario, values)))
        return [f"{value:.10g}" for value in found]

    assert misreported(scenario, reading_of(scenario, model), results) == []
