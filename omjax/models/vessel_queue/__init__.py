"""The model of Huang et al.: logistics, a closed season, bad days, and a queue for each kind of vessel."""

from omjax.models.vessel_queue.model import MODEL

__all__ = ["MODEL"]
