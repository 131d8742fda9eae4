"""The designs that no other beats on two or three metrics."""

from omjax.analysis.pareto.search import pareto

__all__ = ["pareto"]
