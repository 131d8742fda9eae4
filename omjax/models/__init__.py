"""The models. Each is a pure function from one scenario, for one design, to named metrics."""

from omjax.errors import InputError, notify, quoted, suggestion
from omjax.models import storm_cycle
from omjax.models.model import Metrics, Model
from omjax.scenario import Scenario

__all__ = ["MODELS", "Metrics", "Model", "choose"]

MODELS: dict[str, Model] = {"storm-cycle": storm_cycle.MODEL}


def choose(scenario: Scenario, name: str | None = None) -> Model:
    """The model of that name, or else the scenario's own, once it is known to have what it needs."""
    name = name or scenario.model
    if name not in MODELS:
        raise InputError(f"model: this version of omjax has no model {quoted(name)}. {suggestion(name, MODELS)}")
    model = MODELS[name]
    if lacking := list(model.lacks(scenario)):
        raise scenario._origin.error(lacking)
    if ignored := list(model.ignores(scenario)):
        notify(f"{name} does not use {', '.join(ignored)}.")
    return model
