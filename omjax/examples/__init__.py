"""The scenario files that come with omjax."""

from omjax.examples.listing import PLANNED_BY, example_files

__all__ = ["PLANNED_BY", "example_files"]
