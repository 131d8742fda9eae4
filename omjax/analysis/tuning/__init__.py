"""Finding the best design: descend the relaxed model, then settle on the exact one."""

from omjax.analysis.tuning.tuned import Tuned
from omjax.analysis.tuning.tuner import tune

__all__ = ["Tuned", "tune"]
