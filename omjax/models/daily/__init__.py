"""`backlog`: daily rules on the expected numbers of jobs."""

from omjax.models.daily.model import MODEL

__all__ = ["MODEL"]
