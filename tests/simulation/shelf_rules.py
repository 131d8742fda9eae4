"""The stock: the jobs and the metrics of a `Life`, held against the shelves that it has replayed.

A part with a rate of its own leaves a row only when it stops a turbine, so its shelf cannot be replayed.
"""

import collections
import math

from pytest import approx  # noqa: PT013

from tests.simulation.account_rules import close, shelf_costs
from tests.simulation.lives import EPS, grouped


def failures_need_only_the_parts_that_they_use(life):
    for job in life.jobs:
        if job.work is None:
            assert job.name == f"stock.{job.part}" and not life.parts[job.part].used_by, job
        else:
            assert _shares(life, job.name).get(job.part, 0) > 1e-9, job


def _shares(life, name):
    """The chance that a job needs each part, or none."""
    shares = {part.name: part.used_by[name] for part in life.parts.values() if name in part.used_by}
    return shares | {"": 1 - sum(shares.values())}


def parts_needed_and_their_variance(life):
    """How far the counts lie from their shares, by the part's name and by whether the failure was caught early."""
    off, variance = collections.Counter(), collections.Counter()
    for work in life.works:
        for name, share in _shares(life, work.name).items():
            off[name, work.is_early] += sum(job.part == name for job in work.jobs) - share * len(work.jobs)
            variance[name, work.is_early] += share * (1 - share) * len(work.jobs)
    return off, variance


def jobs_are_ready_when_they_have_their_preparation_part_and_vessel(life):
    for job in (job for work in life.works if work.kind == "failure" for job in work.jobs):
        ready_h, vessel = job.prepared_h, job.work.vessel
        if vessel.is_hired:
            hires_h = [hire.start_h for hire in vessel.trips if hire.end_h > ready_h]
            ready_h = max(ready_h, min(hires_h, default=math.inf))
        assert abs(min(job.ready_h, life.end_h) - min(ready_h, life.end_h)) < EPS, (job, ready_h)


def a_part_with_its_own_rate_stops_a_turbine_until_it_comes(life):
    for name, jobs in grouped((job for job in life.jobs if job.work is None), lambda job: job.part).items():
        part = life.parts[name]
        usual_h = part.lead_time_h + part.interval_h * (part.reorder_point is None)
        longest_h = min(usual_h if part.turnaround_h is None else part.turnaround_h, part.emergency_lead_time_h)
        waits_h = [job.closed_h - job.opened_h for job in jobs]
        assert max(waits_h) <= longest_h + EPS and not any(job.visits for job in jobs), part
        if all(job.finished_h < math.inf for job in jobs):
            short = 1 - life.metrics[f"fill_rate.{name}"]
            assert life.metrics[f"stock_wait_h.{name}"] * len(jobs) == close(short * sum(waits_h)), part


def levels_fill_rates_and_waits_are_those_of_the_shelves(life):
    metrics = life.metrics
    assert metrics.get("stock_value", 0) == close(sum(part.level * part.price for part in life.parts.values()))
    for name, part in life.parts.items():
        assert metrics[f"stock.{name}"] == part.level, part
        if part.used_by:
            demands = max(len(part.jobs), 1)
            assert (1 - metrics[f"fill_rate.{name}"]) * demands == close(sum(not j.is_filled for j in part.jobs)), part
            assert metrics[f"stock_wait_h.{name}"] * demands == close(sum(job.wait_h for job in part.jobs)), part


def holding_orders_and_emergencies_are_those_of_the_shelves(life):
    for line, cost in shelf_costs(life, 0, life.end_h).items():
        found = life.metrics.get(f"cost.{line}", 0) * life.years
        assert found == approx(cost, abs=1e-3) if life.shows_every_demand else found >= cost - 1e-3, line


RULES = [
    failures_need_only_the_parts_that_they_use,
    jobs_are_ready_when_they_have_their_preparation_part_and_vessel,
    a_part_with_its_own_rate_stops_a_turbine_until_it_comes,
    levels_fill_rates_and_waits_are_those_of_the_shelves,
    holding_orders_and_emergencies_are_those_of_the_shelves,
]
