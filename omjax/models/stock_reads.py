"""What the farm models read of the stock."""

from collections.abc import Callable

from omjax.models.conditions import has, has_no
from omjax.models.reads import Reads, When, read
from omjax.scenario.stock import Part, Stock

_Test = Callable[[Stock, Part], object]


def stock_reads(steps: bool) -> Reads:
    """A model that `steps` through the weather has a real shelf under either method."""

    def is_normal(stock: Stock, part: Part) -> bool:
        return stock.method == "normal" and part.level is None

    def has_shelf(stock: Stock, part: Part) -> bool:
        return steps or not is_normal(stock, part)

    def is_bought(stock: Stock, part: Part) -> bool:
        return part.turnaround_h is None or not has_shelf(stock, part)

    def is_reviewed(stock: Stock, part: Part) -> bool:
        return is_normal(stock, part) or (part.turnaround_h is None and part.reorder_point is None)

    normal = _its(lambda stock, _: stock.method == "normal", "stock.method is poisson")
    return (
        read("stock", "holding_rate", _any(lambda *_: True, "the stock has no parts"))
        | read("stock", "method", _any(lambda _, part: part.level is None, "every part has a level"))
        | read("stock", "availability", _any(lambda _, p: p.level is None and p.availability is None, _OWN))
        | read("stock", "interval_h", _any(lambda s, p: is_reviewed(s, p) and p.interval_h is None, _OWN))
        | read("stock", "order_cost", _any(lambda s, p: has_shelf(s, p) and is_bought(s, p), "no order is counted"))
        | read("stock.parts.*", "rate_per_year mtbf_h price level emergency_lead_time_h")
        | read("stock.parts.*", "used_by", _its(lambda _, part: part.follows_failures, "it has a rate of its own"))
        | read("stock.parts.*", "availability", has_no("level"))
        | read("stock.parts.*", "variation", normal, has_no("level"))
        | read("stock.parts.*", "interval_h", _its(is_reviewed, "that part is not ordered at intervals"))
        | read("stock.parts.*", "lead_time_h", _its(is_bought, "turnaround_h is set"))
        | read("stock.parts.*", "turnaround_h", _its(has_shelf, "stock.method is normal"))
        | read("stock.parts.*", "reorder_point", has_no("turnaround_h"))
        | read("stock.parts.*", "emergency_cost", has("emergency_lead_time_h"))
    )


_OWN = "no part goes by it"


def _its(test: _Test, otherwise: str) -> When:
    return When(lambda at: test(at.scenario.stock, at.section), otherwise)


def _any(test: _Test, otherwise: str) -> When:
    return When(lambda at: any(test(at.section, part) for part in at.section.parts.values()), otherwise)
