import json
import math

import numpy as np
import pandas as pd
import pytest

import omjax
from omjax.planning.fleet.answers import answer
from omjax.planning.fleet.inputs import basis_of
from omjax.planning.fleet.program import Question
from omjax.planning.solver import Clock
from tests.planning import fleet_rules as rules

pytestmark = pytest.mark.filterwarnings("ignore:(fleet does not use|No category|The mother|Where fleet):omjax.Notice")

RAMPION = omjax.load("rampion")


def hired(row):
    names = (
        ["turbine", "foundation", "electrical", "offshore"],
        ["transfer", "crane", "jack_up", "helicopter", "daughter"],
    )
    return [row[f"technicians.{name}"] for name in names[0]], [row[f"vessels.{name}"] for name in names[1]]


def test_deterministic_rampion_is_the_papers(run):
    plan = json.loads(run("fleet rampion --program deterministic --json").stdout)
    assert plan["technicians"] == {"turbine": 7, "foundation": 3, "electrical": 3, "offshore": 0}
    assert plan["vessels"] == {"transfer": 2, "crane": 1, "jack_up": 1, "helicopter": 0, "daughter": 0}
    published = {"personnel": 0.615e6, "vessel_fixed": 0.557e6, "vessel_variable": 1.122e6, "mother_ship": 0}
    assert {line: plan["cost"][line] for line in published} == pytest.approx(published, rel=0.002)
    assert plan["total_cost"] == pytest.approx(sum(plan["cost"].values()))
    by_name = {row["strategy"]: row for row in plan["strategies"]}
    assert by_name["port with helicopter"]["total_cost"] - plan["total_cost"] == pytest.approx(875_000)
    assert ["helipad" in row["facilities"] for row in by_name.values()] == [False, True, False]
    assert ["offshore" in row["training"] for row in by_name.values()] == [False, False, True]
    assert "underwater work" in by_name["port"]["training"]


def test_the_published_stochastic_program_gives_tables_4_and_5():
    table = omjax.plan_fleet(RAMPION, {"farm.failure_factor": [0.5, 1, 1.25]}, program="mean-fleet")
    assert [hired(row) for _, row in table.iterrows()] == [
        ([6, 3, 3, 0], [2, 1, 1, 0, 0]),
        ([8, 3, 3, 0], [3, 1, 2, 0, 0]),
        ([10, 3, 3, 0], [3, 1, 2, 0, 0]),
    ]
    costs = table.loc[1, ["cost.personnel", "cost.vessel_fixed", "cost.vessel_variable"]]
    assert list(costs) == pytest.approx([0.663e6, 0.842e6, 1.330e6], rel=0.001)


def test_a_time_limit_gives_a_plan_that_covers_the_worst_year_with_its_gap():
    with pytest.warns(omjax.Notice, match="time limit"):
        plan = omjax.plan_fleet(RAMPION, time_limit_s=1e-6)
    assert not plan.is_optimal and 0 < plan.gap <= 1 and plan.value_of_information is None
    ways = {row.category: (row.technician, row.vessel) for row in plan.hours.itertuples()}
    assert all(
        rules.is_allowed(RAMPION, jobs, ways, plan.technicians, plan.vessels)
        for _, jobs in rules.scenarios(RAMPION, True)
    )
    # Figure 5 of the paper, which rounds to whole hours.
    hours = plan.hours.set_index("category").loc[
        ["turbine_service", "repair", "minor_replacement", "major_replacement"]
    ]
    assert list(hours["technician_h"]) == pytest.approx([1856, 8164, 546, 2687], abs=0.5)
    assert list(hours["vessel_h"]) == pytest.approx([330, 4516, 144, 556], rel=0.001)


@pytest.mark.filterwarnings("ignore::omjax.Notice")
def test_every_program_equals_exhaustive_search():
    seen = set()
    for seed in range(25):
        farm = rules.random_farm(np.random.default_rng(seed))
        for program in ("deterministic", "two-stage", "mean-fleet"):
            joint, by_mean = rules.scenarios(farm, program != "deterministic"), program == "mean-fleet"
            if (best := rules.cheapest(farm, joint, by_mean)) == math.inf:
                with pytest.raises(omjax.InputError, match=r"work_\d: it cannot be served"):
                    omjax.plan_fleet(farm, program=program)
                seen.add("none")
                continue
            plan = omjax.plan_fleet(farm, program=program)
            assert plan.total_cost == pytest.approx(best, rel=1e-4 if by_mean else 1e-9) and plan.is_optimal
            seen.add(plan.strategy)
            if seed < 10:
                for strategy, cost in plan.strategies["total_cost"].iloc[:3].fillna(math.inf).items():
                    assert cost == pytest.approx(rules.cheapest(farm, joint, by_mean, strategy), rel=1e-4)
            if program == "two-stage":
                informed = sum(p * rules.cheapest(farm, [(1, jobs)]) for p, jobs in joint)
                assert plan.value_of_information == pytest.approx(best - informed, abs=1e-3)
    assert seen == {"none", "port", "port with helicopter", "offshore base", "mixed"}


def test_every_scenario_of_a_plan_keeps_the_rules():
    checked = 0
    for farm in [RAMPION, *(rules.random_farm(np.random.default_rng(seed)) for seed in range(25))]:
        year = basis_of(farm, None).year
        question = Question(year, year.scenarios(uncertain=True))
        if plan := answer(question, Clock(60)):
            assert rules.is_within_limits(farm, *plan.hired)
            cost = rules.hiring_cost(farm, [*plan.hired.technicians.values(), *plan.hired.vessels.values()])
            offshore = False
            for (chance, jobs), served in zip(rules.scenarios(farm, True), plan.served, strict=True):
                ways = {name: way for name, (way, _) in served.items()}
                assert ways.keys() == jobs.keys() and rules.is_allowed(farm, jobs, ways, *plan.hired)
                cost += chance * rules.running_cost(farm, jobs, ways)
                offshore |= any(farm.fleet.vessels[vessel].kind == "daughter" for _, vessel in ways.values())
                checked += 1
            assert plan.total_cost == pytest.approx(cost + offshore * farm.fleet.mother_ship.cost_per_year)
    assert checked > 243 + 40


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"fleet.vessels.jack_up.max_count": 0},
            "major_replacement: it cannot be served: it takes 5 of turbine with 1 of jack_up",
        ),
        (
            {"fleet.technicians.foundation.max_count": 2},
            "foundation_service: it cannot be served: it takes 3 of foundation",
        ),
        (
            {"fleet.vessels.crane.workable_days": 0},
            "minor_replacement: it cannot be served: crane has no workable days",
        ),
        (
            {"fleet.vessels.crane.speed_km_h": 1},
            "minor_replacement: it cannot be served: crane takes 33.8 h out and back",
        ),
        (
            {"fleet.categories.repair.vessels": ["daughter"], "fleet.mother_ship": None},
            "repair: .* no fleet.mother_ship",
        ),
        ({"fleet.categories.cable_repair.technicians": ["offshore"]}, "cable_repair: .* can only go together"),
        ({"fleet.categories.repair.vessels": ["transfr"]}, 'Did you mean "transfer"'),
        ({"fleet.categories.repair.other_rates.low.probability": 0.9}, "add up to 1.15"),
        ({"fleet.vessels.crane.workable_days": 200}, "200 days do not fit in a lease of 30"),
        ({"fleet": None}, "omjax new rampion"),
    ],
)
def test_what_cannot_be_served_or_read_is_named(changes, message):
    with pytest.raises(omjax.InputError, match=message) as caught:
        omjax.plan_fleet(RAMPION.replace(changes), program="deterministic")
    assert len(caught.value.problems) == 1


def test_a_category_without_work_needs_nobody():
    plan = omjax.plan_fleet(RAMPION.replace({"farm.failure_factor": 0}))
    assert plan.scenarios == 1 and plan.vessels["jack_up"] == 0 and plan.technicians["turbine"] == 2


@pytest.mark.filterwarnings("ignore::omjax.Notice")
def test_workable_days_are_the_shifts_within_the_limits():
    times = pd.date_range("2021-01-01", periods=8760, freq="h")
    # Every fifth day has one rough hour by day, and the day after has one at night.
    waves = np.where(
        ((times.day_of_year % 5 == 2) & (times.hour == 12)) | ((times.day_of_year % 5 == 3) & (times.hour == 22)),
        2.2,
        1.0,
    )
    weather = pd.DataFrame(
        {"wave_height_m": waves, "wind_speed_m_s": np.where(times.day_of_year <= 73, 19.0, 5.0)}, times
    )
    days = omjax.plan_fleet(RAMPION, program="deterministic", weather=weather).workable_days
    assert days == pytest.approx(
        {"transfer": 292, "crane": 18, "jack_up": 30, "helicopter": 292, "daughter": 292}, rel=0.003
    )


def test_a_farm_without_the_section_is_planned_from_its_failures():
    shares = {f"vessels.{name}.accessibility": 0.6 for name in ("ctv", "field_support", "heavy_lift")}
    farm = omjax.load("dinwoodie").replace(shares | {"farm.capacity_factor": 0.5, "farm.failure_factor": 2})
    with pytest.warns(omjax.Notice, match="no fleet section"):
        plan = omjax.plan_fleet(farm)
    labour_h = 80 * (2 * (7.5 * 3 * 2 + 3 * 7.5 * 2 + 0.275 * 22 * 3 + 0.04 * 26 * 4 + 0.08 * 52 * 5) + 60 * 3)
    boat_h = 80 * (2 * (7.5 * 3 + 3 * 7.5 + 0.275 * 22) + 60)
    boats = math.ceil(boat_h / ((12 - 2 * (50 / 37 + 0.25)) * 219))
    assert plan.technicians == {"technician": math.ceil(labour_h / (12 * 219))}
    assert plan.vessels == {"ctv": boats, "field_support": 1, "heavy_lift": 2}
    assert plan.cost["vessel_fixed"] == pytest.approx(boats * 1750 * 365 + 9500 * 28 + 2 * (150_000 * 28 + 500_000))
    assert plan.hours.set_index("category").loc["replacement", "downtime_cost"] == pytest.approx(
        12.8 * (1440 + 52) * 1.5 * 90
    )


def test_the_command_prints_writes_and_draws(run, tmp_path):
    printed = run("fleet rampion --program deterministic --plot strategies.png").stdout
    assert "port with helicopter" in printed and "major_replacement" in printed
    result = run(
        "fleet rampion --program deterministic --vary fleet.vessels.jack_up.max_count=0,1 "
        "--out plans.csv --plot plans.png"
    )
    assert "1 of the 2 rows have no plan" in result.stderr
    table = pd.read_csv(tmp_path / "plans.csv")
    assert table["note"][0] == "it cannot serve major_replacement" and table["technicians.turbine"][1] == 7
    assert (tmp_path / "strategies.png").exists() and (tmp_path / "plans.png").exists()
    assert "two-stage" in run("fleet rampion --program two_stage", 2).stderr


def test_other_commands_know_a_scenario_that_is_only_for_planning(run):
    assert "fleet.categories.repair.other_rates.high.rate_per_year" in run("check rampion").stdout
    assert "cannot be served" in run("check rampion --set fleet.vessels.crane.max_count=0", 2).stderr
    assert "for `omjax fleet`" in run("evaluate rampion", 2).stderr
    assert "omjax schedule today.yaml" in run("new summer-service today.yaml").stdout
