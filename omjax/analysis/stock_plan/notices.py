"""What the reader of a stock plan should know."""

from collections.abc import Iterator

import pandas as pd

from omjax.analysis.stock_plan.aim import Aim, part_of
from omjax.analysis.stock_plan.store import MOST_LEVEL, Store

_MOST_NAMES = 8


def of_the_store(store: Store) -> Iterator[str]:
    """Inputs that make the plan other than one would expect."""
    stock = store.case.scenario.stock
    assert stock
    if stock.method == "normal" and any(part.level is None for part in stock.parts.values()):
        yield (
            "stock.method is normal, whose waits do not follow from the levels. Here all levels, also those held now, "
            "are judged as a real shelf, whose orders do count, so the figures differ from those of evaluate."
        )
    is_needed = store.top > store.floor
    if not stock.holding_rate and is_needed.any():
        yield "stock.holding_rate is 0, so holding is free and the cheapest store is one that is never short. Set it."
    for is_so, words in (
        (~is_needed, "Nothing ever waits for {}, so the least is held."),
        (is_needed & (store.prices == 0), "The price of {} is 0, so nothing speaks against holding all that is used."),
        (store.top == MOST_LEVEL, f"Even the highest level, {MOST_LEVEL:,}, can run short of {{}}."),
    ):
        if names := [name for name, so in zip(store.names, is_so, strict=True) if so]:
            more = f" and {len(names) - _MOST_NAMES} more" * (len(names) > _MOST_NAMES)
            yield words.format(", ".join(names[:_MOST_NAMES]) + more)


def misses(aim: Aim, metrics: "pd.Series[float]") -> str:
    """The requirements that some metrics do not meet, in words."""
    unmet = (need for need in aim.requirements if need.metric in metrics and not need.is_met(metrics))
    return " and ".join(f"{need.text} (it has {metrics[need.metric]:.6g})" for need in unmet)


def of_the_plan(aim: Aim, planned: "pd.Series[float]", cheapest: "pd.Series[float]", currency: str) -> Iterator[str]:
    """Where it falls short of the aim, or the aim costs money."""

    def money(amount: float) -> str:
        return f"{amount:,.0f} {currency}".strip()

    if planned["stock_value"] > aim.limit:
        yield (
            f"No plan is within the budget. One batch of each part that has a reorder point is already worth "
            f"{money(planned['stock_value'])}."
        )
    elif missed := misses(aim, planned):
        within = "" if aim.budget is None else " within the budget"
        yield f"No levels{within} meet the requirements. The closest plan misses {missed}."
    elif (extra := planned["total_cost"] - cheapest["total_cost"]) >= 1:
        if aim.requirements and all(map(part_of, aim.requirements)):
            reason = "It holds only what is required. To stock the other parts, require an availability too."
        elif aim.requirements:
            reason = "It is the least stock that meets the requirements, whatever that costs a year."
        elif cheapest["stock_value"] <= aim.limit:
            reason = "The rest of the budget does not pay."
        else:
            reason = "A larger budget would pay."
        yield (
            f"This plan costs {money(extra)} a year more than the cheapest, which has "
            f"{money(cheapest['stock_value'])} in stock. {reason}"
        )
