"""A plain simulator of a small farm, event by event, with crews that each do one job at a time.

It shares no code with omjax, and none of its daily bookkeeping: each turbine has its own time to failure, and time
is continuous. Crews of one size sail with the shift and work in its calm part. A vessel on request is ordered at a
failure, and stays for whole periods until no job is left.
"""

import math
from dataclasses import dataclass


@dataclass
class Job:
    kind: int
    ready_at: float
    left_h: float


def simulate(random, turbines, crews, kinds, windows, hours, charter=None):
    """The availability, and the share of the time on hire.

    `kinds` has (failures an hour, repair hours, delay) in order of priority, and `windows` the (start, end, voyage)
    of each stretch of work. `charter` is (mobilisation, period) of the vessel that the first kind needs.
    """
    rate = sum(kind[0] for kind in kinds)
    fails_at = list(random.exponential(1 / rate, turbines))
    jobs, windows = {}, iter([*windows, (math.inf, math.inf, 0)])
    start, end, voyage = next(windows)
    now = down_h = hired_h = 0.0
    arrives_at = leaves_at = math.inf
    while now < hours:
        present = int(leaves_at < math.inf)
        startable = [(job.kind, job.ready_at, turbine) for turbine, job in jobs.items() if job.ready_at + voyage <= now]
        if charter:
            lifts = sorted(job for job in startable if job[0] == 0)[:present]
            startable = lifts + [job for job in startable if job[0]]
        working = [turbine for *_, turbine in sorted(startable)[:crews]] if start <= now < end else []
        events = [hours, min(fails_at), start if now < start else end, arrives_at, leaves_at]
        events += [now + jobs[turbine].left_h for turbine in working]
        events += [job.ready_at + voyage for job in jobs.values() if job.ready_at + voyage > now]
        step = min(events) - now
        now, down_h, hired_h = min(events), down_h + step * len(jobs), hired_h + step * present
        for turbine in working:
            jobs[turbine].left_h -= step
            if jobs[turbine].left_h < 1e-6:
                del jobs[turbine]
                fails_at[turbine] = now + random.exponential(1 / rate)
        if now >= end:
            start, end, voyage = next(windows)
        if now >= min(fails_at):
            turbine, kind = fails_at.index(now), random.choice(len(kinds), p=[kind[0] / rate for kind in kinds])
            jobs[turbine], fails_at[turbine] = Job(kind, now + kinds[kind][2], kinds[kind][1]), math.inf
        if charter:
            needed = any(job.kind == 0 for job in jobs.values())
            if now >= min(arrives_at, leaves_at):
                arrives_at, leaves_at = math.inf, now + charter[1] if needed else math.inf
            if needed and arrives_at == leaves_at == math.inf:
                arrives_at = now + charter[0]
    return 1 - down_h / (turbines * hours), hired_h / hours
