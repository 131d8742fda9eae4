"""Finding the best design: descend the relaxed model, then settle on the exact one."""

from omjax.analysis.tuning.tuner import Tuned, tune

__all__ = ["Tuned", "tune"]
