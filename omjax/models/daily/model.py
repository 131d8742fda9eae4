"""`backlog`: daily rules on the expected numbers of jobs."""

from omjax.models import economics
from omjax.models.daily import backlog, inputs
from omjax.models.daily.tables import tabulate
from omjax.models.model import FRUGAL, Batching, Gradient, Model

MODEL = Model(
    backlog.run,
    economics.lacks,
    tabulate,
    inputs.ignores,
    batching=Batching(takes_columns=True, block=512, draws_in_turn=True),
    gradient=Gradient(by_differences=True),
    effort=FRUGAL,
)
