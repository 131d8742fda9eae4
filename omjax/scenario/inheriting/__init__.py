"""What the sections of the planners and the component models take from the farm, wherever they are silent."""

from omjax.scenario.inheriting.completing import assumptions, completed, followed, sources

__all__ = ["assumptions", "completed", "followed", "sources"]
