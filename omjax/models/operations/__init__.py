"""The OPERA model of Lopez-Mendia et al. (2017): the time, cost and fuel of each marine operation."""

from omjax.models.operations.model import MODEL

__all__ = ["MODEL"]
