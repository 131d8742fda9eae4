"""A part's shelf, replayed from the failures that needed it. It shares no code with the simulation.

Every unit that the shelf ever gets is listed by the time at which it comes, and the nth demand has the nth unit.
"""

import bisect
import collections
import math
from statistics import NormalDist

from scipy.special import pdtr

PART = {"lead_time_h": 0, "emergency_lead_time_h": math.inf, "emergency_cost": 0, "variation": 1, "rate_per_year": 0}
PART |= dict.fromkeys(("turnaround_h", "level", "reorder_point"))
PART |= {"method": "poisson", "holding_rate": 0, "order_cost": 0, "used_by": {}}


def level_of(part, per_h):
    """That which is given, or else that which the method sets for a farm that always runs."""
    if part.level is not None or per_h == 0:
        return part.level or 0
    if part.method == "normal":
        mean, z = per_h * part.interval_h, NormalDist().inv_cdf(part.availability)
        return max(math.ceil(mean + (part.variation**2 - 1) / 2 + part.variation * math.sqrt(mean) * z), 0)
    mean = per_h * (part.lead_time_h + part.interval_h if part.turnaround_h is None else part.turnaround_h)
    return bisect.bisect_left(range(10**6), part.availability, key=lambda level: pdtr(level, mean))


def _orders(part, demands_h):
    """The time and the size of each."""
    if part.reorder_point is None:
        return list(collections.Counter(part.interval_h * (at_h // part.interval_h + 1) for at_h in demands_h).items())
    orders, position = [], part.level
    for at_h in demands_h:
        position -= 1
        if position <= part.reorder_point:
            orders.append((at_h, part.level - position))
            position = part.level
    return orders


def replay(part, end_h):
    """Tell each of its jobs how long it waits, and note the orders and each unit's time on the shelf.

    A review at the last instant of the life is still within it.
    """
    demands_h = [job.opened_h for job in part.jobs]
    if part.turnaround_h is None:
        orders = _orders(part, demands_h)
        coming_h = [at_h + part.lead_time_h for at_h, size in orders for _ in range(size)]
    else:
        orders, coming_h = [], [at_h + part.turnaround_h for at_h in demands_h]
    units_h = [0] * part.level + coming_h
    for job, unit_h in zip(part.jobs, units_h, strict=False):
        usual_h = max(unit_h - job.opened_h, 0)
        job.is_filled, job.is_rushed = usual_h == 0, usual_h > max(part.emergency_lead_time_h, job.work.own_h) + 1e-7
        job.wait_h = part.emergency_lead_time_h if job.is_rushed else usual_h
    part.orders_h = [min(at_h, end_h - 1e-7) for at_h, _ in orders if at_h <= end_h + 1e-7]
    taken_h = demands_h + [end_h] * (len(units_h) - len(demands_h))
    part.stays = [stay for stay in zip(units_h, taken_h, strict=True) if stay[0] < stay[1]]
