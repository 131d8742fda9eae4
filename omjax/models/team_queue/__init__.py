"""The model of Besnard (2013, section 5.2): delays for weather and shifts by season, and a queue for teams."""

from omjax.models.team_queue.model import MODEL

__all__ = ["MODEL"]
