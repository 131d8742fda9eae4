"""The rules that tie the parts in stock to the failures. Values that failed their own checks are NaN or None here."""

import collections
from collections.abc import Collection, Iterator, Mapping
from typing import Any

from omjax.errors import quoted, suggestion
from omjax.scenario.document import Problem
from omjax.scenario.stock import Stock

_RATES = ("rate_per_year", "mtbf_h")


def stock_problems(stock: Stock, failures: Collection[str]) -> Iterator[Problem]:
    """Every rule that the section breaks, but for those between numbers that can vary."""
    users = collections.defaultdict[str, dict[str, float]](dict)
    for name, part in stock.parts.items():
        keys = ("stock", "parts", name)
        if "used_by" not in part.model_fields_set and part.follows_failures:
            yield Problem(keys, 'give "used_by", as {lifting: 0.3}, or else "rate_per_year" or "mtbf_h".')
        elif "used_by" in part.model_fields_set and not part.follows_failures:
            yield Problem(keys, 'give "used_by" or a rate of its own, not both. With "used_by", remove the rate.')
        for failure, share in part.used_by or ():
            if failure in failures:
                users[failure][name] = share
            else:
                message = f"there is no class of failure {quoted(failure)}. {suggestion(failure, failures)}"
                yield Problem((*keys, "used_by", failure), message)
    for failure, shares in users.items():
        if (total := sum(shares.values())) > 1 + 1e-9:
            *others, last = (("stock", "parts", name, "used_by", failure) for name in shares)
            listed = ", ".join(f"{name} {share:g}" for name, share in list(shares.items())[:20])
            message = (
                f"the shares of {quoted(failure)} add up to {total:.10g} ({listed}). A failure needs one part at most, "
                "so lower them to 1 in all, or make one kit of the parts that go together."
            )
            yield Problem(last, message, tuple(others))


def missing_levels(stock: Stock) -> Iterator[Problem]:
    """A reorder point needs a level. Varying one that was not set can bring this about."""
    for name, part in stock.parts.items():
        if part.reorder_point is not None and part.level is None:
            message = 'this needs "level" too. Add it: the number up to which the part is then ordered.'
            yield Problem(("stock", "parts", name, "reorder_point"), message)


def follow_changes(data: dict[str, Any], changes: Mapping[str, Any], failures: Collection[str]) -> None:
    """In changed data, a part's new kind of demand displaces its old one, and a class that is removed needs no part."""
    parts = data["stock"].get("parts") if isinstance(data.get("stock"), dict) else None
    left = data.get("failures")
    for name, part in parts.items() if isinstance(parts, dict) else ():
        start = f"stock.parts.{name}."
        inside = (path for path, value in changes.items() if path.startswith(start) and value is not None)
        keys = {path.removeprefix(start).partition(".")[0] for path in inside}
        if not isinstance(part, dict) or not isinstance(part.get("used_by"), dict):
            continue
        if "used_by" in keys and not keys.intersection(_RATES):
            for key in _RATES:
                part.pop(key, None)
        elif "used_by" not in keys and keys.intersection(_RATES):
            del part["used_by"]
        elif "used_by" not in keys and not changes.keys() & {"stock", "stock.parts", start[:-1]}:
            gone = set(failures).difference(left if isinstance(left, dict) else ())
            part["used_by"] = {failure: share for failure, share in part["used_by"].items() if failure not in gone}
