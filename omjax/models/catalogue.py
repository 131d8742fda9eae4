"""The registered models, each imported when it is first asked for."""

from omjax import registry
from omjax.errors import InputError
from omjax.models.model import Choice, Model, Trained

REFERENCE = "simulation"
"""The model that judges the others."""
LOADED: dict[str, Model] = {}


def model_named(name: Choice) -> Model:
    """The model, or an error that offers the nearest name."""
    if isinstance(name, Trained):
        return name._model
    if name not in LOADED:
        if not isinstance(model := registry.registered(name), Model):
            raise InputError(f"model: {name} is a {type(model).__name__}. Make it with omjax.make_model.")
        LOADED[name] = model
    return LOADED[name]


def name_of(choice: Choice) -> str:
    """As results record it."""
    return "emulator" if isinstance(choice, Trained) else choice


def farm_models() -> list[str]:
    """The names of omjax's own."""
    return [name for name in registry.BUILT_IN if model_named(name).is_farm]
