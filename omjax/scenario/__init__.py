"""The scenario: its schema, its files and the paths that name its numbers."""

from omjax.scenario.loading import load
from omjax.scenario.scenario import Scenario

__all__ = ["Scenario", "load"]
