"""The storm-cycle model of Cao (2015): expected downtime over cycles of storm, catch-up and calm."""

from omjax.models import caveats, economics, farm_reads
from omjax.models import conditions as c
from omjax.models.model import Metrics, Model
from omjax.models.reads import When, read
from omjax.models.spares import spares
from omjax.models.steady.availability import Burden, balance, demand, running_with_parts
from omjax.models.steady.charters import charters, occupied_h
from omjax.models.steady.costs import spending
from omjax.models.steady.results import steady_metrics
from omjax.models.steady.work import plan_work
from omjax.models.storm_cycle.climate import storm_metrics, weather_of
from omjax.models.storm_cycle.delays import Delays, delays
from omjax.models.storm_cycle.tables import Tables, tabulate
from omjax.scenario import Scenario

# As in eqs. 3-27 to 3-29, queues do not lower the number of failures, so that slow repairs never save money.
_SHELTERING = ("storm", "repair", "preparation")


def run(scenario: Scenario, tables: Tables, relaxed: bool) -> Metrics:
    """The metrics of one design."""
    site = scenario.site
    assert site
    work = plan_work(scenario, lambda vessels: weather_of(site, tables.storms, vessels)[:2])
    hires = charters(work)
    waits = delays(work, hires, tables.storms)
    # A turbine needs no part while storms interrupt its repair, though the thesis counts no downtime for that.
    held_up = {name: waits[name] | {"repair": occupied_h(task)} for name, task in work.repairs.items()}
    stock = spares(scenario, lambda: running_with_parts(work, held_up), relaxed)
    burden = Burden(Delays._fields, waits, work.in_service, stock, demand(work, work.tasks))
    outcome = balance(work, burden, _SHELTERING)
    return {
        **steady_metrics(scenario, outcome, spending(work, hires, outcome), stock, tables.power),
        **(storm_metrics(site, tables.storms, work.vessels) if tables.storms else {}),
    }


_GIVEN = When(lambda at: at.tables.storms is None, "storms are measured from the weather series")
_MEASURED = When(lambda at: at.tables.storms, c.IDLE)
_USED = c.with_carriers(c.named_by_jobs)
_SCALED = c.any_among(
    _USED, lambda v: v.accessibility is None and v.wave_limit_m is not None, "no vessel goes by a wave limit"
)
READS = (
    farm_reads.STEADY
    | farm_reads.waves(_USED)
    | farm_reads.access_metrics(_MEASURED)
    | read("site.storms", "weibull_scale_h weibull_shape", _GIVEN)
    | read("site.storms", "wave_height_m fraction fraction_exponent length_exponent", _GIVEN, _SCALED)
)

MODEL = Model(run, economics.lacks, tabulate, READS, caveats.of_closed_forms, is_pooled=True)
