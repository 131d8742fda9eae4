"""`backlog`: daily rules on the expected numbers of jobs."""

from omjax.models import economics
from omjax.models.daily import backlog, inputs
from omjax.models.daily.tables import tabulate
from omjax.models.model import Effort, Model

BACKLOG = Model(
    backlog.run,
    economics.lacks,
    tabulate,
    inputs.ignores,
    takes_columns=True,
    block=512,
    is_slow=True,
    effort=Effort(starts=4, steps=20, batch=32, surveyed=64, patience=4, rounds=16),
)
