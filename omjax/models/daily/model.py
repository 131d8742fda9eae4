"""`backlog`: daily rules on the expected numbers of jobs."""

from omjax.errors import notify
from omjax.models import caveats, economics, farm_reads
from omjax.models import conditions as c
from omjax.models.daily import backlog
from omjax.models.daily.layout import calls_a_vessel, renews, rows_of
from omjax.models.daily.tables import Tables, tabulate
from omjax.models.fleet import backup_of
from omjax.models.model import FRUGAL, Batching, Gradient, Model, Setting
from omjax.models.reads import When, read
from omjax.scenario import Scenario

_CALLED = When(
    lambda at: any(failure.vessel == at.name for failure in at.scenario.failures.values()),
    "no repair needs that vessel",
)
_IN_TURN = c.its_vessel(lambda vessel: not vessel.is_chartered, "work by a vessel on request goes first")
_LEAVES = When(lambda at: not renews(at.section), "that vessel stays for as long as it has work")


def _sent_out(scenario: Scenario) -> set[str]:
    """The vessels whose teams are sent out shift by shift."""
    jobs = [row.job for row in rows_of(scenario) if not calls_a_vessel(scenario, row)]
    return {name for job in jobs for name in (job.vessel, backup_of(scenario, job)) if name}


_IN_ROUNDS = c.among(_sent_out, "the moves of a vessel that is ordered for repairs are not counted")
_MOVES = c.any_among(_sent_out, lambda v: v.speed_km_h is not None and not v.flies, "no boat moves teams about")
_HAS_SHIFTS = "all work is round the clock"
_BY_SHIFTS = When(lambda at: not at.section.round_the_clock, "that vessel works round the clock")
READS = (
    farm_reads.stepping(c.sent_to_jobs)
    | read("site", "spacing_km", _MOVES, c.ON_A_GRID)
    | read("crew", "minimum_work_h", c.any_among(c.sent_to_jobs, lambda v: not v.round_the_clock, _HAS_SHIFTS))
    | read(
        "crew", "jobs_per_shift", c.any_among(_sent_out, lambda v: not v.round_the_clock, "no team goes out by shifts")
    )
    | read("crew", "unfinished_first")
    | read("vessels.*", "teams from_year until_year", c.USED)
    | read("vessels.*", "from_year until_year", c.PERMANENT)
    | read("vessels.*", "speed_km_h transfer_h", _IN_ROUNDS)
    | read("vessels.*", "transfer_h", c.WORKS, _BY_SHIFTS)
    | read("vessels.*", "passengers", c.among(c.carriers(c.sent_to_jobs), c.CARRIES_NOBODY))
    | read("vessels.*", "sails", c.COMMUTES, When(lambda at: not at.section.flies, "that vessel flies"), c.USED)
    | read("vessels.*", "booked_dates", c.CHARTERED, c.WORKS)
    | read("vessels.*", "collection_h mobilisation_h request_threshold", c.CHARTERED, _CALLED, c.ORDERED)
    | read("vessels.*", "charter_h", c.CHARTERED, c.WORKS, c.ORDERED)
    | read("vessels.*", "renews", c.CHARTERED, _CALLED, c.ORDERED, c.has("charter_h"))
    | read("vessels.*", "finishes_job", c.CHARTERED, c.WORKS, c.ORDERED, _LEAVES)
    | read("failures.* service.*", "priority", _IN_TURN)
    | read("failures.* service.*", "stays_stopped")
    | read("failures.*", "one_window")
    | read("service.*", "first_due_h")
)


def _vet(setting: Setting, tables: Tables) -> None:
    """Name the teams that no boat can carry."""
    caveats.of_all(setting)
    scenario = setting.lowest
    for name, vessel in scenario.vessels.items():
        team = max((job.technicians for job in scenario._jobs if name in (job.vessel, job.backup)), default=0)
        if vessel.commutes and not vessel.flies and vessel.count != 0 and (vessel.passengers or team) < team:
            notify(f"A team of {team:g} does not fit in one {name}, so that vessel never does its jobs.")


MODEL = Model(
    backlog.run,
    economics.lacks,
    tabulate,
    READS,
    _vet,
    is_pooled=True,
    keeps_dates=True,
    is_verified=True,
    revision=3,
    batching=Batching(takes_columns=True, block=512, draws_in_turn=True),
    gradient=Gradient(by_differences=True, costs=(19, 7000)),
    effort=FRUGAL,
)
