"""The storm-cycle model of Cao (2015): expected downtime over cycles of storm, catch-up and calm."""

from omjax.models.storm_cycle.model import MODEL

__all__ = ["MODEL"]
