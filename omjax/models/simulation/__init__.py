"""`simulation`: random lives of a farm, job by job. It is the reference that the faster models are judged by."""

from omjax.models.simulation.model import MODEL

__all__ = ["MODEL"]
