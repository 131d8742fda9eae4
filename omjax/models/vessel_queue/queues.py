"""A queue for each kind of vessel, which a failure holds until it is repaired (Huang et al., eqs. 9 to 12)."""

from collections.abc import Mapping
from typing import NamedTuple

import jax
import jax.numpy as jnp

from omjax.models.economics import permanent_count
from omjax.models.fleet import whole_teams
from omjax.models.steady.charters import uses
from omjax.models.steady.teams import any_possible, servers_of
from omjax.models.steady.work import Task, Work, at_least_one, seats_of
from omjax.scenario.vessel import Vessel
from omjax_kernels.logistics.finite_queue import waiting_ratio
from omjax_kernels.maths.numerics import Real, divide, lesser


class Queue(NamedTuple):
    """That for one kind of vessel."""

    servers: Real
    wait_h: Real
    """Of a failure that needs it."""


def has_queue(vessel: Vessel) -> bool:
    """An open number of charters has none."""
    return not vessel.is_chartered or vessel.count is not None


def queues(work: Work, down_h: Mapping[str, Real], stopped: Real, relaxed: bool) -> dict[str, Queue]:
    """Solve each queue, given the downtime of each class without them, and all downtime per running hour.

    A turbine that is down for another cause does not fail, so each load is thinned by all other downtime, that in the
    queues before it included. The farm then never asks more of a kind of vessel than it can do.
    """
    rows = {}
    for name, vessel in work.vessels.items():
        tasks = {key: task for key, task in work.repairs.items() if uses(task, name)}
        if tasks and has_queue(vessel):
            legs = {key: next(leg for leg in task.route.legs if leg.vessel == name) for key, task in tasks.items()}
            per_h = {key: task.per_h * legs[key].seating for key, task in tasks.items()}
            loads = [per_h[key] * (down_h[key] + leg.voyage_h) for key, leg in legs.items()]
            servers = servers_of(loads, [_at_once(work, vessel, task, relaxed) for task in tasks.values()])
            own = sum(per_h[key] * down_h[key] * task.stops for key, task in tasks.items())
            stopping = sum(per_h[key] * task.stops for key, task in tasks.items())
            rows[name] = servers, sum(loads), divide(sum(loads), sum(per_h.values())), own, stopping
    if not rows:
        return {}

    def solve(stopped: jax.Array, row: list[jax.Array]) -> tuple[jax.Array, jax.Array]:
        servers, load, holding_h, own, stopping = row
        thinned = load * (1 - work.in_service) / (1 + jnp.maximum(stopped - own, 0.0))
        wait_h = holding_h * waiting_ratio(work.farm.turbines, servers, thinned)
        return stopped + stopping * wait_h, wait_h

    # A loop compiles the kernel once, however many kinds there are.
    columns = [jnp.stack(column, dtype=float) for column in zip(*rows.values(), strict=True)]
    waits_h = jax.lax.scan(solve, jnp.asarray(stopped, float), columns)[1]
    possible = {name: any_possible(task for task in work.repairs.values() if uses(task, name)) for name in rows}
    return {name: Queue(row[0] * possible[name], waits_h[i]) for i, (name, row) in enumerate(rows.items())}


def _at_once(work: Work, vessel: Vessel, task: Task, relaxed: bool) -> Real:
    """A vessel on request does one job, as does a boat with no number of seats. Others tend the teams they carry."""
    if vessel.is_chartered:
        return permanent_count(vessel)
    teams = whole_teams(work.crew.technicians, task.job.technicians, relaxed)
    if vessel.flies:
        return teams
    if vessel.passengers is None:
        return lesser(teams, at_least_one(permanent_count(vessel)))
    return lesser(teams, whole_teams(seats_of(vessel), task.job.technicians, relaxed))
