"""The models. Each is a pure function from one scenario, for one design, to named metrics."""

from omjax.models.cases import case_of, reading_of, with_weather
from omjax.models.catalogue import farm_models, model_named
from omjax.models.model import Case, Metrics, Model

__all__ = ["Case", "Metrics", "Model", "case_of", "farm_models", "model_named", "reading_of", "with_weather"]
