"""`backlog`: daily rules on the expected numbers of jobs."""

from omjax.models import caveats, economics, farm_reads
from omjax.models import conditions as c
from omjax.models.daily import backlog
from omjax.models.daily.tables import tabulate
from omjax.models.model import FRUGAL, Batching, Gradient, Model
from omjax.models.reads import When, read

_CALLED = When(
    lambda at: any(failure.vessel == at.name for failure in at.scenario.failures.values()),
    "no repair needs that vessel",
)
_IN_TURN = c.its_vessel(lambda vessel: not vessel.is_chartered, "work by a vessel on request goes first")
READS = (
    farm_reads.STEPPING
    | read("vessels.*", "collection_h mobilisation_h request_threshold", c.CHARTERED, _CALLED)
    | read("vessels.*", "charter_h", c.CHARTERED, c.among(c.sent_to_jobs, c.IDLE))
    | read("vessels.*", "renews", c.CHARTERED, _CALLED, c.has("charter_h"))
    | read("failures.* service.*", "priority", _IN_TURN)
)

MODEL = Model(
    backlog.run,
    economics.lacks,
    tabulate,
    READS,
    caveats.of_pooled_crews,
    revision=2,
    batching=Batching(takes_columns=True, block=512, draws_in_turn=True),
    gradient=Gradient(by_differences=True),
    effort=FRUGAL,
)
