"""Doing everything as early as possible, whatever the wind: the plan that the program has to beat."""

from omjax.planning.schedule.morning import QUARTER_H, Decision, Job, Morning, Shifts, Visit, jobs_of


def early_day(morning: Morning, jobs: list[Job], member: int, day: int) -> Shifts:
    """Repairs first, then tasks by deadline and turbine, for as long as they fit.

    Overtime is worked only for a repair, a task that is due, or one that is longer than a shift. Only the first two
    are worth a dearer transport than the cheapest.
    """
    cheapest = min(each.cost_per_day for each in morning.rules.transport.values())
    is_urgent = any(job.due <= day for job in jobs)
    if not morning.can_go(member, day) or (morning.transport_cost(member, day) > cheapest and not is_urgent):
        return []
    teams: list[dict[int, Visit]] = [{} for _ in range(morning.rules.teams)]
    worked = [0] * len(teams)
    for job in sorted(jobs, key=lambda job: (job.due, job.turbine)):
        may_run_over = job.due <= day or morning.past_shift_h(morning.length([job])) > 0
        if min(worked) + job.hours / QUARTER_H > morning.longest + 1:
            continue
        there = [place for place, team in enumerate(teams) if job.turbine in team]
        choices = []
        for place in there if there and job.due > day else range(len(teams)):
            visit = teams[place].get(job.turbine, ())
            quarters = worked[place] + morning.length((*visit, job)) - (morning.length(visit) if visit else 0)
            overtime_h = morning.past_shift_h(quarters)
            if quarters <= morning.longest and (may_run_over or not overtime_h):
                choices.append((overtime_h, not visit, place, quarters, (*visit, job)))
        if choices:
            _, _, place, worked[place], teams[place][job.turbine] = min(choices)
    return [list(team.values()) for team in teams if team]


def early_decision(morning: Morning) -> Decision:
    """The same rule on every day of every member."""
    today = early_day(morning, morning.jobs, 0, 0)
    decision = [[today] for _ in range(morning.members)]
    for member, days in enumerate(decision):
        jobs = morning.jobs
        for day in range(1, morning.horizon):
            done = set(jobs_of(days[-1]))
            jobs = [job for job in jobs if job not in done and (job.is_repair or job.due >= day)]
            days.append(early_day(morning, jobs, member, day))
    return decision
