"""The registered models, each imported when it is first asked for."""

from omjax import registry
from omjax.errors import InputError
from omjax.models.model import Model

LOADED: dict[str, Model] = {}


def model_named(name: str) -> Model:
    """The model, or an error that offers the nearest name."""
    if name not in LOADED:
        if not isinstance(model := registry.registered(name), Model):
            raise InputError(f"model: {name} is a {type(model).__name__}. Make it with omjax.make_model.")
        LOADED[name] = model
    return LOADED[name]


def farm_models() -> list[str]:
    """The names of omjax's own."""
    return [name for name in registry.BUILT_IN if model_named(name).is_farm]
