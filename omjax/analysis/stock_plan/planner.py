"""From a scenario to its stock plan."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from omjax.analysis.described import described
from omjax.analysis.evaluate import metrics_of, warn_of_overload
from omjax.analysis.stock_plan import notices
from omjax.analysis.stock_plan.aim import Aim
from omjax.analysis.stock_plan.curve import efficient_levels
from omjax.analysis.stock_plan.picking import pick
from omjax.analysis.stock_plan.plan import FIGURES, StockPlan, curve_table, parts_table
from omjax.analysis.stock_plan.store import MOST_LEVEL, Store
from omjax.analysis.tuning.goal import parse_goal
from omjax.engine.designs import whole_option
from omjax.engine.runners import metric_names
from omjax.errors import InputError, collected_notices, in_a_command, notify
from omjax.models import Case, case_of, model_named
from omjax.scenario import Scenario
from omjax.scenario.arguments import takes_a_scenario
from omjax.scenario.section import Range
from omjax.weather.reading import WeatherSource

_QUICK = "storm-cycle"


@takes_a_scenario
def plan_stock(
    scenario: Scenario,
    *,
    budget: float | None = None,
    require: str | Sequence[str] = (),
    model: str | None = None,
    weather: WeatherSource | None = None,
    seed: int = 0,
) -> StockPlan:
    """How many of each spare part to hold, and the curve of money in stock against availability and total cost.

    The plan has the least total cost. With a `budget` for `stock_value`, it has the most energy availability within it.
    With `require`, such as `"availability>=0.93"`, it has the least `stock_value` that meets that.
    """
    budget, seed, asked = _checked_budget(budget), whole_option("seed", seed, 0), model or scenario.model
    searched_by = _searching_model(scenario, asked)
    slow = case_of(scenario, asked, weather, seed=seed) if searched_by != asked else None
    case = case_of(_by_model(scenario, searched_by), None, weather, seed=seed)
    store, aim = _store_and_aim(case, searched_by, budget, require)

    efficient = efficient_levels(store)
    on_curve = store.run(efficient, list(dict.fromkeys([*FIGURES, *aim.metrics])))
    cheapest = pick(store, Aim(), efficient, on_curve)
    levels = cheapest if aim == Aim() else pick(store, aim, efficient, on_curve)

    found = {"now": store.now, "plan": levels, "cheapest": cheapest}
    at = {name: store.metrics_at(design) for name, design in found.items()}
    for notice in notices.of_the_plan(aim, at["plan"], at["cheapest"], scenario.currency):
        notify(notice)
    feasible = bool(at["plan"]["stock_value"] <= aim.limit and not notices.misses(aim, at["plan"]))
    planned, start, metrics = _by_model(store.scenario_at(levels), asked), at["now"], at["plan"]
    if slow:
        # With its levels fixed the start has the same form as the plan, and so they are compiled once.
        now = _by_model(store.scenario_at(store.now), asked)
        with collected_notices():
            cases = [case_of(one, None, weather, seed=seed) for one in (now, planned)]
        start, metrics = map(metrics_of, cases)
        if feasible and (missed := notices.misses(aim, metrics)):
            notify(f"By {asked}, the plan misses {missed}.")
    warn_of_overload(metrics, (slow or case).model, planned)
    if isinstance(weather, pd.DataFrame):
        notify("A scenario cannot hold a DataFrame, so pass the same weather again whenever you run the planned one.")

    points = pd.DataFrame([one[list(FIGURES)].to_dict() for one in at.values()], pd.Index(list(at), name="point"))
    details = {"first": store.by_name(efficient[0]), "points": points.to_dict("index"), "budget": budget}
    return StockPlan(
        levels=store.by_name(levels),
        feasible=feasible,
        searched_by=searched_by,
        parts=parts_table(store, levels, at["plan"]),
        points=points,
        curve=described(curve_table(store, efficient, on_curve), "stock", case, searched_by, **details),
        metrics=metrics,
        start_metrics=start,
        scenario=planned,
    )


def _checked_budget(budget: float | None) -> float | None:
    try:
        return None if budget is None else float(Range().check(budget))
    except ValueError as error:
        raise InputError(f"{'--' * in_a_command.get()}budget: {error}") from None


def _searching_model(scenario: Scenario, asked: str) -> str:
    """A model that steps through the days of a life is too slow for thousands of designs."""
    if scenario.stock is None or not scenario.stock.parts:
        raise InputError("stock.parts: the scenario has no parts to plan. Add some, as in the example `spares`.")
    model = model_named(asked)
    if not model.reads.ways_of(("stock", "parts", "*", "level")):
        raise _no_stock(asked)
    if scenario.alternatives:
        notify("The plan is for the scenario itself, and not for any of its alternatives.")
    if not (model.host or model.batching.block):
        return asked
    notify(f"{asked} is too slow to search with. The levels are found by {_QUICK}, and then run by {asked}.")
    return _QUICK


def _by_model(scenario: Scenario, model: str) -> Scenario:
    return scenario if scenario.model == model else scenario.replace({"model": model})


def _store_and_aim(case: Case, model: str, budget: float | None, require: str | Sequence[str]) -> tuple[Store, Aim]:
    assert case.scenario.stock
    names, parts = metric_names(case), case.scenario.stock.parts
    by_part = (f"{group}.{part}" for group in ("stock", "fill_rate", "stock_wait_h") for part in parts)
    if not {*FIGURES, *by_part} <= set(names):
        raise _no_stock(model)
    aim = Aim(budget, parse_goal("stock_value", None, require or (), names).requirements)
    store = Store(case, names)
    for notice in notices.of_the_store(store):
        notify(notice)
    # A level that is asked for may be more than is of any use.
    for need in aim.requirements:
        if need.metric.startswith("stock.") and need.sign < 0:
            is_it = np.array(store.names) == need.metric.removeprefix("stock.")
            store.top = np.maximum(store.top, is_it * math.floor(min(max(need.bound, 0) + 1, MOST_LEVEL)))
    return store, aim


def _no_stock(model: str) -> InputError:
    return InputError(f"model: {model} has no stock of parts. Plan with another, such as {_QUICK}.")
