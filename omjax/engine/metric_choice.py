"""Choosing metrics by name."""

from collections.abc import Sequence

from omjax.errors import InputError, quoted, suggestion


def select_metrics(wanted: str | Sequence[str] | None, available: Sequence[str]) -> list[str]:
    """The metrics that the names stand for. A group's name, such as `cost`, stands for all its lines."""
    if wanted is None:
        return list(available)
    wanted = [wanted] if isinstance(wanted, str) else wanted
    found = {name: [m for m in available if m == name or m.startswith(f"{name}.")] for name in wanted}
    if unknown := [name for name, matches in found.items() if not matches]:
        raise InputError(*(unknown_metric(name, available) for name in unknown))
    if not found:
        raise InputError("metrics: name at least one.")
    return list(dict.fromkeys(metric for matches in found.values() for metric in matches))


def one_metric(name: str | None, available: Sequence[str]) -> str:
    """The metric of that name, or with none `lcoe`, or else the first."""
    if name is not None and name not in available:
        raise InputError(unknown_metric(str(name), available))
    return name or ("lcoe" if "lcoe" in available else available[0])


def unknown_metric(name: str, available: Sequence[str]) -> str:
    """The message for a name that is no metric."""
    return f"there is no metric {quoted(name)}. {suggestion(name, available)}"
