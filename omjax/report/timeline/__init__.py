"""The picture of one history: its whole life, and some weeks of it turbine by turbine and vessel by vessel."""

from omjax.report.timeline.figure import plot_timeline

__all__ = ["plot_timeline"]
