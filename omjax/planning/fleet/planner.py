"""The cheapest technicians and vessels for a farm (Li et al. 2016)."""

import itertools
from collections.abc import Hashable, Mapping
from typing import Any, overload

import pandas as pd

from omjax.engine.designs import Grid
from omjax.errors import InputError, collected_notices, notify, quoted, suggestion
from omjax.models import with_weather
from omjax.models.reads import Reading
from omjax.planning.fleet.answers import Answer, answer, counts_for, unserved
from omjax.planning.fleet.inputs import basis_of, with_fleet
from omjax.planning.fleet.plan import FleetPlan, calls_for, hours_table, strategy_of, summary
from omjax.planning.fleet.program import HELICOPTER, OFFSHORE, STRATEGIES, Question
from omjax.planning.fleet.reads import READS
from omjax.planning.fleet.year import Year, most_of
from omjax.planning.solver import TIME_LIMIT_S, Clock
from omjax.scenario import Scenario
from omjax.scenario.arguments import takes_a_scenario
from omjax.scenario.document import Problem
from omjax.weather.reading import WeatherSource

DETERMINISTIC, TWO_STAGE, MEAN_FLEET = PROGRAMS = ("deterministic", "two-stage", "mean-fleet")
_MOST_PLANS = 10_000


@overload
def plan_fleet(
    scenario: Scenario,
    vary: None = None,
    *,
    program: str = ...,
    weather: WeatherSource | None = ...,
    time_limit_s: float = ...,
) -> FleetPlan: ...


@overload
def plan_fleet(
    scenario: Scenario,
    vary: Mapping[str, Any],
    *,
    program: str = ...,
    weather: WeatherSource | None = ...,
    time_limit_s: float = ...,
) -> pd.DataFrame: ...


@takes_a_scenario
def plan_fleet(
    scenario: Scenario,
    vary: Mapping[str, Any] | None = None,
    *,
    program: str = TWO_STAGE,
    weather: WeatherSource | None = None,
    time_limit_s: float = TIME_LIMIT_S,
) -> FleetPlan | pd.DataFrame:
    """The technicians and vessels with the lowest cost of a year, downtime included.

    `program` is `two-stage`, one fleet that is enough whatever the failure rates turn out to be; `mean-fleet`, the
    mean of each scenario's own fleet, as published; or `deterministic`, for each category's own rate alone.

    With `vary`, as `{path: values}`, the result is a table with a plan for every combination. The time limit is then
    that of each. A plan that reaches it is the best so far, and says how far it may be from the best of all.
    """
    if program not in PROGRAMS:
        raise InputError(f"program: there is no program {quoted(program)}. {suggestion(str(program), PROGRAMS)}")
    scenario = with_fleet(with_weather(scenario, weather))
    frame = weather if isinstance(weather, pd.DataFrame) else None
    if vary is not None:
        return _plans(scenario, vary, program, frame, time_limit_s)
    basis = basis_of(scenario, frame)
    Reading(READS, scenario, basis).tell("fleet")
    question = _question(basis.year, program)
    clock, year = Clock(time_limit_s), question.year
    best = answer(question, clock)
    if best is None:
        raise scenario._origin.error(_problems(scenario, question))
    _note_doubts(question, best, clock)
    rows = [_under(name, question, best, clock) for name in STRATEGIES]
    if best.mother_ship not in (0, 1):
        note = "it has the mother ship in some years only"
        rows.append({"strategy": strategy_of(year, best)} | summary(best) | calls_for(year, best) | {"note": note})
    strategies = pd.DataFrame(rows).set_index("strategy")
    strategies.attrs = _described(scenario, program)
    return FleetPlan(
        program=program,
        scenarios=len(question.scenarios),
        technicians=best.hired.technicians,
        vessels=best.hired.vessels,
        mother_ship=best.mother_ship,
        cost=best.cost,
        total_cost=best.total_cost,
        is_optimal=best.is_optimal,
        gap=best.gap,
        strategy=strategy_of(year, best),
        hours=hours_table(question, best),
        strategies=strategies,
        value_of_information=None if program == DETERMINISTIC else _value_of_information(question, best, clock),
        workable_days=year.workable_days,
    )


def check_fleet(scenario: Scenario) -> None:
    """Refuse a scenario for which there is no plan."""
    scenario = with_fleet(scenario)
    question = _question(basis_of(scenario, None).year, TWO_STAGE)
    if unserved(question):
        raise scenario._origin.error(_problems(scenario, question))


def _described(scenario: Scenario, program: str) -> dict[Hashable, Any]:
    return {"analysis": "fleet", "name": scenario.name, "currency": scenario.currency, "program": program}


def _question(year: Year, program: str) -> Question:
    return Question(year, year.scenarios(uncertain=program != DETERMINISTIC), pays_for_mean=program == MEAN_FLEET)


def _problems(scenario: Scenario, question: Question) -> list[Problem]:
    def keys(name: str) -> tuple[str, ...]:
        own = ("fleet", "categories", name)
        return ("service" if name in scenario.service else "failures", name) if scenario._takes(*own) else own

    problems = [Problem(keys(name), f"it cannot be served: {reason}.") for name, reason in unserved(question).items()]
    return problems or [Problem(("fleet", "mother_ship"), "it has no room for what min_count asks for.")]


def _note_doubts(question: Question, best: Answer, clock: Clock) -> None:
    if not best.is_optimal:
        clock.note_reached(best.gap)
    short = sum(
        rates.probability
        for rates, served in zip(question.scenarios, best.served, strict=True)
        if any(
            own[name] > hired[name]
            for own, hired in zip(counts_for(question.year, served), best.hired, strict=True)
            for name in own
        )
    )
    if short:
        notify(f"The mean fleet is smaller than the year's own in {short:.0%} of years. That of two-stage never is.")


def _under(strategy: str, question: Question, best: Answer, clock: Clock) -> dict[str, Any]:
    """The row of the best plan that keeps to a strategy."""
    section = question.year.fleet
    row: dict[str, Any] = {"strategy": strategy} | dict.fromkeys([*summary(best), "facilities", "training"])
    flies = any(kind.kind == "helicopter" and most_of(kind) for kind in section.vessels.values())
    if (strategy == HELICOPTER and not flies) or (strategy == OFFSHORE and not section.mother_ship):
        return row | {
            "note": f"there is no {'helicopter, or its count is 0' if strategy == HELICOPTER else 'mother ship'}"
        }
    asked = question._replace(strategy=strategy)
    is_own = strategy == strategy_of(question.year, best)
    if (plan := best if is_own else answer(asked, clock)) is None:
        names = ", ".join(unserved(asked))
        return row | {"note": f"it cannot serve {names}" if names else "min_count asks for a helicopter"}
    wanted = {HELICOPTER: "helicopter", OFFSHORE: "daughter"}.get(strategy)
    used = {section.vessels[way.vessel].kind for served in plan.served for way, _ in served.values()}
    idle = f"even once paid for, the {'mother ship' if strategy == OFFSHORE else wanted} is not worth using"
    return (
        row | summary(plan) | calls_for(question.year, plan) | {"note": idle if wanted and wanted not in used else ""}
    )


def _value_of_information(question: Question, best: Answer, clock: Clock) -> float | None:
    """The cost of hiring before the rates are known, less the mean cost of hiring after."""
    before = answer(question._replace(pays_for_mean=False), clock) if question.pays_for_mean else best
    after = 0.0
    for rates in question.scenarios:
        known = answer(Question(question.year, [rates._replace(probability=1.0)]), clock) if clock.left_s else None
        if not (before and before.is_optimal and known and known.is_optimal):
            notify(f"The time limit of {clock.limit_s:g} s left too little for the worth of knowing the rates.")
            return None
        after += rates.probability * (before.total_cost - known.total_cost)
    return max(0.0, after)


def _plans(
    scenario: Scenario, vary: Mapping[str, Any], program: str, frame: pd.DataFrame | None, time_limit_s: float
) -> pd.DataFrame:
    """A row for each combination. One that has no plan is left empty, with the reason as its note."""
    grid = Grid(scenario, vary)
    if grid.count > _MOST_PLANS:
        raise InputError(f"{grid.count:,} plans are past the limit of {_MOST_PLANS:,}.")
    designs = [
        dict(zip(grid.paths, values, strict=True))
        for values in itertools.product(*(axis.tolist() for axis in grid.values.values()))
    ]
    with collected_notices() as notices:
        questions = [_question(basis_of(scenario.replace(design), frame).year, program) for design in designs]
        highest = scenario.replace({path: axis.max().item() for path, axis in grid.values.items()})
        Reading(READS, highest, basis_of(highest, frame)).tell("fleet", grid.paths)
    rows = []
    for design, question in zip(designs, questions, strict=True):
        if plan := answer(question, Clock(time_limit_s)):
            note = "" if plan.is_optimal else "the time limit was reached"
            rows.append(design | {"strategy": strategy_of(question.year, plan)} | summary(plan) | {"note": note})
        else:
            rows.append(design | {"note": f"it cannot serve {', '.join(unserved(question)) or 'its min_count'}"})
    table = pd.DataFrame(rows)
    if "total_cost" not in table:
        raise scenario._origin.error(_problems(scenario, questions[0]))
    if noted := int((table["note"] != "").sum()):
        notices.append(f"{noted:,} of the {len(table):,} rows have no plan, or none proved best. Their note says why.")
    if len(table) > 1 and len(table.drop(columns=grid.paths).drop_duplicates()) == 1:
        notices.append(f"Every row has the same plan and cost: {', '.join(grid.paths)} makes no difference here.")
    for notice in dict.fromkeys(notices):
        notify(notice)
    table = table[[*table.columns.drop("note"), "note"]]
    table.attrs = _described(scenario, program) | {"varied": grid.paths}
    return table
