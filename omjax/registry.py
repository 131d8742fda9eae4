"""The models by name: omjax's own, and those that other installed packages offer."""

import functools
import pkgutil

from omjax.errors import InputError, quoted, suggestion

GROUP = "omjax.models"
"""The group of entry points in which a package offers its models."""

BUILT_IN = {
    "storm-cycle": "omjax.models.storm_cycle:MODEL",
    "vessel-queue": "omjax.models.vessel_queue:MODEL",
    "team-queue": "omjax.models.team_queue:MODEL",
    "simulation": "omjax.models.simulation:MODEL",
    "backlog": "omjax.models.daily:MODEL",
    "operations": "omjax.models.operations:MODEL",
    "condition-monitoring": "omjax.models.components.monitoring:MODEL",
    "blade-inspection": "omjax.models.components.blades:MODEL",
}


@functools.cache
def _offered() -> dict[str, list[str]]:
    """Searching the installed packages takes time, so a built-in name never waits for it."""
    from importlib.metadata import entry_points

    found = entry_points(group=GROUP)
    return {name: sorted({point.value for point in found.select(name=name)}) for name in sorted(found.names)}


def model_names() -> list[str]:
    """The built-in ones first. No package can take one of their names."""
    return list(BUILT_IN | _offered())


def check_model_name(name: str) -> str:
    """The name, or a `ValueError` that offers the nearest."""
    if name not in BUILT_IN and name not in _offered():
        raise ValueError(f"there is no model {quoted(name)}. {suggestion(str(name), model_names())}")
    return name


def registered(name: str) -> object:
    """Import what is registered under a name."""
    if name in BUILT_IN:
        return pkgutil.resolve_name(BUILT_IN[name])
    try:
        place, *others = _offered()[check_model_name(name)]
    except ValueError as error:
        raise InputError(f"model: {error}") from None
    if others:
        raise InputError(f"model: {name} is offered by both {place} and {others[0]}. Uninstall or rename one.")
    try:
        return pkgutil.resolve_name(place)
    except Exception as error:
        raise InputError(f"model: {name} cannot be loaded from {place}. {type(error).__name__}: {error}") from error
