"""Which inputs matter: at one design by elasticities, or over ranges by Sobol indices or Morris screening."""

from omjax.analysis.sensitivity.methods import sensitivity

__all__ = ["sensitivity"]
