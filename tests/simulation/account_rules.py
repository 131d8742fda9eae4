"""Downtime, energy and money, rebuilt from the tables of a `Life` and held against its metrics."""

import collections
import itertools
import math

import numpy as np
from pytest import approx  # noqa: PT013

from tests.simulation.lives import EPS, YEAR_H, grouped, merged


def close(value):
    return approx(value, rel=1e-7, abs=1e-4)


def stops(job):
    """The times for which a job stops its turbines."""
    if job.work is None or job.work.power_loss == 1:
        return [(job.opened_h, job.closed_h)]
    if job.work.stays_stopped and job.visits:
        return [(job.started_h, job.closed_h)]
    return [(visit.start_h, visit.end_h) for visit in job.visits]


def by_turbine(life):
    """The jobs that bear on each turbine, with the oldest first."""
    found = [[] for _ in range(life.size)]
    for job in sorted(life.jobs, key=lambda job: (job.opened_h, job.job)):
        for place in range(job.turbines):
            found[(job.first_turbine - 1 + place) % life.size].append(job)
    return found


def stretches(life, jobs):
    """A turbine's life, cut wherever anything changes: the cuts, the job to blame or -1, and the share of output."""
    held = [(n, span) for n, job in enumerate(jobs) for span in stops(job)]
    times = [at_h for _, span in held for at_h in span] + [at_h for j in jobs for at_h in (j.opened_h, j.closed_h)]
    cuts = np.unique(np.minimum([*times, *range(0, math.ceil(life.end_h), YEAR_H), life.end_h], life.end_h))
    blamed, output = np.full(len(cuts) - 1, -1), np.ones(len(cuts) - 1)
    for n, span in reversed(held):
        blamed[slice(*cuts.searchsorted(span))] = n
    for job in jobs:
        if job.work and job.work.power_loss < 1:
            output[slice(*cuts.searchsorted([job.opened_h, job.closed_h]))] *= 1 - job.work.power_loss
    return cuts, blamed, np.where(blamed < 0, output, 0.0)


def _by_year(life, name):
    return [life.metrics[f"by_year.{name}.{year + 1:02}"] for year in range(math.floor(life.years))]


def downtime_counts_once_for_the_oldest_job(life):
    of_job, of_turbine, of_year = collections.Counter(), [], np.zeros(math.ceil(life.years))
    for jobs in by_turbine(life):
        cuts, blamed, _ = stretches(life, jobs)
        down_h = np.diff(cuts) * (blamed >= 0)
        of_job.update(dict(zip(jobs, np.bincount(blamed + 1, down_h, len(jobs) + 1)[1:], strict=True)))
        of_turbine.append(down_h.sum())
        of_year += np.bincount((cuts[:-1] // YEAR_H).astype(int), down_h, len(of_year))
    for job in life.jobs:
        assert abs(job.downtime_h - of_job[job]) < 1e-4, (job, of_job[job])
    assert list((1 - life.turbines.availability) * life.end_h) == close(of_turbine)
    assert (1 - life.metrics["availability"]) * life.end_h == close(np.mean(of_turbine))
    by_year = [(1 - share) * YEAR_H for share in _by_year(life, "availability")]
    assert by_year == close(list(of_year[: len(by_year)] / life.size))


def energy_is_that_of_the_hours_run(life):
    farm = life.farm["farm"]
    power_mw = np.interp(life.wind, *zip(*farm["power_curve"].items(), strict=True), left=0, right=0) / 1000
    hours, made = np.arange(len(power_mw) + 1), np.cumsum([0, *power_mw]) * farm.get("efficiency", 1)
    of_turbine, of_year = [], np.zeros(math.ceil(life.years))
    for jobs in by_turbine(life):
        cuts, _, output = stretches(life, jobs)
        mwh = np.diff(np.interp(cuts, hours, made)) * output
        of_turbine.append(mwh.sum() / life.years)
        of_year += np.bincount((cuts[:-1] // YEAR_H).astype(int), mwh, len(of_year))
    possible, metrics = np.interp(life.end_h, hours, made) * life.size / life.years, life.metrics
    assert list(life.turbines.energy_mwh) == approx(of_turbine, rel=1e-6, abs=1e-4)
    assert metrics["energy_mwh"] == approx(sum(of_turbine), rel=1e-6, abs=1e-4)
    assert metrics["energy_availability"] == approx(sum(of_turbine) / possible, abs=1e-7)
    lost_revenue = (possible - sum(of_turbine)) * life.farm["finance"]["price_per_mwh"]
    assert metrics["lost_revenue"] == approx(lost_revenue, rel=1e-6, abs=1e-2)
    assert _by_year(life, "energy_mwh") == approx(list(of_year[: math.floor(life.years)]), rel=1e-6, abs=1e-4)


def causes_add_up_to_the_downtime(life):
    turbine_years, expected, short = life.size * life.years, collections.Counter(), collections.Counter()
    causes = {name[11:]: h * turbine_years for name, h in life.metrics.items() if name.startswith("downtime_h.")}
    assert min(causes.values()) >= 0, causes
    assert sum(causes.values()) == close(sum(job.downtime_h for job in life.jobs)), causes
    for job in life.jobs:
        if job.work is None or job.kind == "service" or job.work.units is not None:
            expected["spares" if job.work is None else "service" if job.kind == "service" else "grid"] += job.downtime_h
    for jobs in by_turbine(life):
        cuts, blamed, _ = stretches(life, jobs)
        for n, job in enumerate(jobs):
            is_repaired = job.visits and job.kind == "failure" and job.work.units is None
            if is_repaired or job.short_h:
                so_far = np.concatenate([[0], np.cumsum(np.diff(cuts) * (blamed == n))])
            if is_repaired:
                expected["repair"] += np.diff(np.interp([(v.start_h, v.end_h) for v in job.visits], cuts, so_far)).sum()
            if job.short_h:
                short_h = np.interp(job.opened_h + job.short_h, cuts, so_far)
                short[job.name] += short_h
                expected.update(spares=short_h, grid=0 if job.work.units is None else -short_h)
    for cause in ("spares", "service", "grid", "repair"):
        assert causes[cause] == close(expected[cause]), cause
    for name in life.farm["failures"]:
        jobs = [job for job in life.jobs if job.name == name]
        own_h = sum(job.downtime_h for job in jobs) - short[name]
        assert life.metrics[f"failure_downtime_h.{name}"] * turbine_years == close(own_h)
        assert life.metrics[f"failures_per_year.{name}"] * turbine_years == close(len(jobs))


def _standing_cost(life, from_h, until_h):
    crew, base = life.crew, life.farm["site"].get("base", {})
    yearly = crew.technicians * crew.shifts_per_day * crew.cost_per_year + base.get("cost_per_year", 0)
    cost = (yearly + life.farm["finance"].get("fixed_cost_per_year", 0)) * (until_h - from_h) / YEAR_H
    for vessel in life.vessels.values():
        if vessel.hire == "permanent":
            hours = max(min(until_h, vessel.until_h) - max(from_h, vessel.from_h), 0)
            cost += vessel.count * vessel.day_rate * hours / 24
    return cost


def _for_waiting(life, trip, from_h=0, until_h=math.inf):
    """What the waiting rate adds to a hire between two times."""
    vessel, from_h, until_h = trip.vessel, max(from_h, trip.start_h), min(until_h, trip.end_h)
    if not vessel.is_hired or vessel.waiting_day_rate is None or until_h <= from_h:
        return 0
    boat = next((work.carrier for work in life.works if work.vessel is vessel is not work.carrier), vessel)
    hours = np.arange(math.floor(from_h), math.ceil(until_h))
    hours = hours[~(vessel.is_calm[hours] & boat.is_calm[hours])]
    waiting_h = np.sum(np.minimum(hours + 1, until_h) - np.maximum(hours, from_h))
    return (vessel.waiting_day_rate - vessel.day_rate) * waiting_h / 24


def shelf_costs(life, from_h, until_h):
    """Between two times, of the parts that failures use."""
    costs = dict.fromkeys(("stock_holding", "stock_orders", "stock_emergency"), 0)
    for part in (part for part in life.parts.values() if part.used_by):
        held_h = sum(max(min(end_h, until_h) - max(start_h, from_h), 0) for start_h, end_h in part.stays)
        rushed = sum(job.is_rushed and from_h <= job.opened_h < until_h for job in part.jobs)
        costs["stock_holding"] += part.holding_rate * part.price * held_h / YEAR_H
        costs["stock_orders"] += part.order_cost * sum(from_h <= at_h < until_h for at_h in part.orders_h)
        costs["stock_emergency"] += part.emergency_cost * rushed
    return costs


def jobs_and_trips_cost_their_prices(life):
    for trip in life.trips:
        vessel = trip.vessel
        flight = vessel.hour_rate * max(2 * (vessel.sail_h + vessel.transfer_h), vessel.minimum_flight_h)
        hire = vessel.mobilisation_cost + vessel.day_rate * (trip.end_h - trip.start_h) / 24 + _for_waiting(life, trip)
        assert abs(trip.cost - flight * vessel.flies - hire * vessel.is_hired) < 1e-3, trip
    for job in life.jobs:
        price = job.work.parts_cost if job.work else 0
        if job.kind == "failure" or job.finished_h < math.inf:
            assert job.cost == price, job
        else:
            assert job.cost >= price * min((life.end_h - job.opened_h) / job.work.interval_h, 1) - EPS, job


def costs_add_up_to_opex(life):
    metrics = life.metrics
    stock = sum(cost for name, cost in metrics.items() if name.startswith("cost.stock_")) * life.years
    spent = sum(row.cost for row in life.jobs + life.trips)
    assert stock >= 0 and (stock == 0 or "stock" in life.farm)
    assert metrics["opex"] * life.years == close(spent + stock + _standing_cost(life, 0, life.end_h))
    assert metrics["opex"] == close(sum(cost for name, cost in metrics.items() if name.startswith("cost.")))
    assert metrics["total_cost"] == close(metrics["opex"] + metrics["lost_revenue"])
    hires = sum(trip.cost for trip in life.trips if trip.vessel.is_hired)
    assert (metrics["cost.charter"] + metrics["cost.mobilisation"]) * life.years == close(hires)
    unexplained, stock = [], stock - sum(shelf_costs(life, 0, life.end_h).values())
    for year, opex in enumerate(_by_year(life, "opex")):
        from_h, until_h = year * YEAR_H, (year + 1) * YEAR_H
        cost = _standing_cost(life, from_h, until_h) + sum(shelf_costs(life, from_h, until_h).values())
        cost += sum(job.cost for job in life.jobs if from_h <= job.opened_h + EPS < until_h)
        for trip in life.trips:
            rate = trip.vessel.day_rate / 24 * trip.vessel.is_hired
            cost += rate * max(min(trip.end_h, until_h) - max(trip.start_h, from_h), 0)
            cost += _for_waiting(life, trip, from_h, until_h)
            if from_h <= trip.start_h + EPS and (trip.start_h + EPS < until_h or until_h == life.end_h):
                cost += trip.cost - rate * (trip.end_h - trip.start_h) - _for_waiting(life, trip)
        unexplained.append(opex - cost)
    assert all(-0.01 < cost < stock + 0.01 for cost in unexplained), unexplained
    assert life.years % 1 or sum(unexplained) == approx(stock, abs=0.01)


def _down(life):
    """The times for which each turbine is stopped, and each substation or cable."""
    down = {n: merged(span for job in jobs for span in stops(job)) for n, jobs in enumerate(by_turbine(life), 1)}
    on_grid = grouped((job for job in life.jobs if job.work and job.work.units is not None), _unit)
    return down | {unit: merged(span for job in jobs for span in stops(job)) for unit, jobs in on_grid.items()}


def _unit(job):
    return job.turbine if job.work is None or job.work.units is None else (job.name, job.unit)


def nothing_fails_while_it_is_stopped(life):
    failures, down = [job for job in life.jobs if job.kind == "failure"], _down(life)
    for job in failures:
        assert not any(start_h + EPS < job.opened_h < end_h - EPS for start_h, end_h in down[_unit(job)]), job
    wearing = (job for job in failures if job.work and job.work.weibull_shape)
    for jobs in grouped(wearing, lambda job: (job.name, _unit(job))).values():
        for earlier, later in itertools.pairwise(jobs):
            assert earlier.finished_h <= later.opened_h, later


def failures_and_their_mean(life):
    """Of the classes with a constant rate: how many there were, and how many the running hours should bring."""
    down, found, mean = _down(life), 0, 0.0
    for work in life.works:
        if work.kind == "failure" and not work.weibull_shape:
            units = range(1, 1 + (life.size if work.units is None else work.units))
            spans = [span for n in units for span in down.get(n if work.units is None else (work.name, n), [])]
            running_h = len(units) * life.end_h - sum(end_h - start_h for start_h, end_h in spans)
            share = work.detection if work.is_early else 1 - work.detection
            mean += running_h / YEAR_H * work.rate_per_year * share * life.farm["farm"].get("failure_factor", 1)
            found += len(work.jobs)
    return found, mean


def jobs_open_where_and_when_they_should(life):
    assert [job.job for job in life.jobs] == list(range(1, len(life.jobs) + 1))
    assert all(0 <= one.opened_h <= other.opened_h <= life.end_h for one, other in itertools.pairwise(life.jobs))
    own = collections.Counter(_unit(job) for job in life.jobs)
    assert list(life.turbines.jobs) == [own[turbine] for turbine in range(1, life.size + 1)]
    for work in life.works:
        units = life.size if work.units is None else work.units
        for job in work.jobs:
            if work.units is None:
                assert (job.first_turbine, job.turbines) == (job.turbine, 1), job
            else:
                behind = life.size / units if work.turbines_stopped is None else min(work.turbines_stopped, life.size)
                assert 1 <= job.unit <= units and abs(job.turbines - behind) < 1, job
            due_again_h = job.opened_h + work.interval_h if work.kind == "service" else math.inf
            lapses = due_again_h < min(job.started_h, life.end_h - EPS) and not job.visits
            assert job.lapsed_h == approx(due_again_h) if lapses else job.lapsed_h == math.inf, job
        if work.kind == "service":
            due_h = np.arange(work.first_due_h, life.end_h - EPS, work.interval_h)
            assert [job.opened_h for job in work.jobs] == approx(list(np.repeat(due_h, units))), work
            assert len({(job.opened_h, _unit(job)) for job in work.jobs}) == len(work.jobs), work


RULES = [
    downtime_counts_once_for_the_oldest_job,
    energy_is_that_of_the_hours_run,
    causes_add_up_to_the_downtime,
    jobs_and_trips_cost_their_prices,
    costs_add_up_to_opex,
    nothing_fails_while_it_is_stopped,
    jobs_open_where_and_when_they_should,
]
