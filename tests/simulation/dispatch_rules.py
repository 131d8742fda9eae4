"""What must happen: work is taken up in order and without needless delay, and vessels come and go when they should.

The tables do not say when a team was given its job, nor who sat spare in a boat. These rules therefore fail only
where no such thing could explain a row.
"""

import bisect
import collections
import itertools
import math

import numpy as np

from tests.simulation.lives import EPS, MONTH_STARTS_H, YEAR_H, common, covers, grouped, merged, moving_h, span_at


def _given_h(visit, vessel):
    """Another vessel may have taken the job on at any time in its spell."""
    return visit.left_h if visit.vessel is vessel else span_at(visit.vessel.spells, visit.start_h)[0]


def _waits(work, vessel):
    """Each time for which a vessel could have had a ready job, with the job and whether it had been begun."""
    for job in work.jobs:
        starts_h = [job.prepared_h] + [visit.end_h for visit in job.visits]
        ends_h = [_given_h(visit, vessel) for visit in job.visits] + [job.closed_h] * (job.finished_h == math.inf)
        for n, wait in enumerate(zip(starts_h, ends_h, strict=False)):
            for start_h, end_h in [wait] if n and work.runs_over else common([wait], work.seasons):
                yield start_h, end_h, job, n > 0


def _visit_h(work, vessel, carrier):
    """The shortest spell that holds a visit. A helicopter goes back to its base meanwhile."""
    stay_h = max(work.least_h, 2 * carrier.sail_h * carrier.flies)
    return 2 * max(carrier.sail_h + moving_h(carrier, work.technicians), vessel.transfer_h) + stay_h


def _has_room(life, work, vessel, carrier):
    has_seats = carrier.flies or carrier.passengers >= work.technicians
    return vessel.count > 0 and carrier.count > 0 and has_seats and work.technicians <= life.crew.technicians


def _spells(work, vessel, carrier):
    spells = vessel.spells if vessel is carrier else common(vessel.spells, carrier.spells)
    return [(a, b) for a, b in spells if b - a >= _visit_h(work, vessel, carrier) + EPS]


def _ways(life, work):
    ways = [(work.vessel, work.carrier)] + [(work.backup, work.backup)] * bool(work.backup)
    return [way for way in ways if _has_room(life, work, *way)]


def _can_be_done(life, work):
    vessel = work.vessel
    leaves = vessel.is_hired and vessel.charter_h and not (vessel.renews or vessel.finishes_job or vessel.booked_dates)
    is_too_short = leaves and vessel.charter_h < _visit_h(work, vessel, work.carrier)
    return not is_too_short and any(_spells(work, *way) for way in _ways(life, work))


def _crossing_h(life, vessel):
    return 1.5 * math.sqrt(life.size) * life.farm["site"]["spacing_km"] / vessel.speed_km_h


def _engagements(life):
    """As rows of start, end and the most technicians that each trip, team or hire may have kept from other work."""
    largest = max(work.technicians for work in life.works)
    found = [(0, 0, 0)]
    for trip in life.trips:
        most = min(trip.vessel.passengers, life.crew.technicians)
        most = min(most, trip.vessel.teams * largest) if largest else 0
        if trip.vessel.commutes:
            found.append((trip.start_h, trip.end_h, most))
        elif trip.vessel.is_hired:
            own = [w.technicians for w in life.works if w.carrier is trip.vessel]
            found.append((trip.start_h, trip.end_h, trip.vessel.teams * max(own, default=0)))
    for visit in life.visits:
        carrier, shift = visit.carrier, span_at(life.shifts, visit.start_h)
        if not carrier.commutes:
            given_h = max(visit.job.opened_h, span_at(carrier.spells, visit.start_h)[0], visit.left_h - 48)
            found.append((given_h, visit.fetched_h + carrier.sail_h, visit.technicians))
        if life.crew.jobs_per_shift < math.inf and not carrier.round_the_clock:
            found.append((visit.start_h, shift[1], visit.technicians / life.crew.jobs_per_shift))
    return np.array(found).T


def _idle_vessel(life):
    """Makes the test of whether some vessel of a kind is there, and does nothing, between two times."""
    busy = collections.defaultdict(list)
    for trip in life.trips:
        busy[trip.vessel, trip.vessel_number] += [] if trip.vessel.is_hired else [(trip.start_h, trip.end_h)]
    for visit in life.visits:
        busy[visit.carrier, visit.carrier_number].append((visit.left_h, visit.fetched_h))
        busy[visit.vessel, visit.vessel_number].append((visit.left_h, visit.end_h + visit.vessel.transfer_h))
    busy = {key: merged(spans) for key, spans in busy.items()}

    def is_idle(vessel, from_h, until_h):
        if vessel.is_hired:
            paid = [hire for hire in vessel.trips if hire.start_h <= from_h + EPS and until_h <= _paid_until_h(hire)]
            numbers = [hire.vessel_number for hire in paid]
        else:
            numbers = range(1, 1 + (1 if vessel.count == math.inf else vessel.count))
        return any(span_at(busy.get((vessel, n), []), until_h - 2 * EPS)[1] <= from_h + EPS for n in numbers)

    return is_idle


def _paid_until_h(hire):
    """After this it stays only to finish a job."""
    vessel = hire.vessel
    if vessel.booked_dates:
        return min(hire.end_h, span_at(_bookings(vessel), hire.start_h)[1])
    return hire.end_h if vessel.renews or not vessel.charter_h else min(hire.end_h, hire.start_h + vessel.charter_h)


def _is_kept_in(life, work, at_h):
    vessel, (start_h, end_h) = work.vessel, span_at(work.vessel.spells, at_h)
    is_too_short = end_h - start_h < _visit_h(work, vessel, vessel) - EPS
    return end_h <= at_h or is_too_short or not _has_room(life, work, vessel, vessel)


def no_ready_job_is_left_while_a_team_and_a_vessel_are_idle(life):
    (starts_h, ends_h, people), is_idle = _engagements(life), _idle_vessel(life)
    for work in life.works:
        arrivals_h = [trip.start_h for trip in work.vessel.trips if work.vessel.is_hired]
        for vessel, carrier in _ways(life, work) if work.jobs else ():
            waits = sorted(wait[:2] for wait in _waits(work, vessel))
            ready_h, latest_h = [wait[0] for wait in waits], list(itertools.accumulate((w[1] for w in waits), max))
            chances_h = sorted({*ready_h, *arrivals_h, *(end_h for _, end_h in work.vessel.spells if work.backup)})
            is_punctual = carrier.commutes and carrier.sails == "shift_start"
            needed_h = _visit_h(work, vessel, carrier) + EPS
            needed_h += sum(_crossing_h(life, v) for v in {vessel, carrier} if not v.commutes and not v.flies)
            for start_h, end_h in _spells(work, vessel, carrier):
                later_h = chances_h[bisect.bisect(chances_h, start_h) : bisect.bisect(chances_h, end_h)]
                for at_h in [start_h] if is_punctual else [start_h, *later_h]:
                    until_h = min(end_h, at_h + max(24, needed_h))
                    by_h = max(span_at(life.shifts, at_h)[0], 0) if is_punctual else at_h
                    place = bisect.bisect(ready_h, by_h)
                    if not place or latest_h[place - 1] < until_h - EPS or until_h - at_h < needed_h:
                        continue
                    is_called = vessel is work.vessel or _is_kept_in(life, work, at_h)
                    may_sail = not is_punctual or span_at(carrier.spells, at_h)[0] == at_h
                    if is_called and may_sail and all(is_idle(v, at_h, until_h) for v in {vessel, carrier}):
                        out = people[(starts_h <= at_h + EPS) & (ends_h > at_h + EPS)].sum()
                        assert work.technicians > max(life.crew.technicians - out, 0), (work, vessel.name, at_h)


def no_boat_goes_home_while_its_team_could_do_a_ready_job(life):
    trips = grouped((trip for trip in life.trips if trip.vessel.commutes), lambda trip: trip.vessel)
    for work in life.works:
        boat, waits = work.vessel, np.array([wait[:2] for wait in _waits(work, work.vessel)]).reshape(-1, 2).T
        needed_h = _crossing_h(life, boat) + 2 * boat.transfer_h + work.least_h + boat.sail_h * (1 + bool(work.backup))
        for trip in trips[boat]:
            last = max(trip.visits, key=lambda visit: visit.fetched_h)
            end_h = span_at(boat.spells, trip.start_h)[1]
            has_team = last.technicians >= work.technicians and life.crew.jobs_per_shift == math.inf
            if has_team and last.fetched_h + needed_h < end_h:
                assert not np.any((waits[0] <= last.end_h) & (waits[1] >= end_h)), (trip, work)


def _rank(life, job, is_begun):
    work, is_hired = job.work, job.work.vessel.is_hired
    place = (life.works.index(work), not is_begun) if work.priority == math.inf else (0, 0)
    return not is_hired, not is_begun and (is_hired or life.crew.unfinished_first), work.priority, *place, job.job


def jobs_are_taken_by_priority_and_then_by_age(life):
    """A vessel with no team out takes no job while one that is before it, and needs no more, waits out the spell."""
    waits = {work: sorted(_waits(work, work.vessel), key=lambda wait: _rank(life, *wait[2:])) for work in life.works}
    times = {work: np.array([wait[:2] for wait in found]).reshape(-1, 2).T for work, found in waits.items()}
    for (carrier, _), visits in grouped(life.visits, lambda visit: (visit.carrier, visit.carrier_number)).items():
        fetched_h = itertools.accumulate((visit.fetched_h for visit in visits), max, initial=-math.inf)
        for visit, free_h in zip(visits, fetched_h, strict=False):
            job, mine, (opens_h, closes_h) = visit.job, visit.job.work, span_at(carrier.spells, visit.start_h)
            since_h = [job.prepared_h] + [v.end_h for v in job.visits if v.start_h < visit.start_h]
            is_punctual = carrier.commutes and carrier.sails == "shift_start"
            from_h = span_at(life.shifts, visit.start_h)[0] if is_punctual else max(opens_h, since_h[-1])
            room_h = min(closes_h, span_at(visit.vessel.spells, visit.start_h)[1])
            room_h = min(room_h, _paid_until_h(visit.hire)) if visit.vessel.is_hired else room_h
            slack_h = sum(_crossing_h(life, v) + v.sail_h for v in {visit.vessel, carrier}) + visit.moving_h
            if free_h >= visit.left_h - EPS or visit.vessel is not mine.vessel:
                continue
            for work in life.works:
                needed_h = work.least_h + slack_h + visit.vessel.transfer_h
                is_alike = (work.vessel, work.carrier, work.backup) == (mine.vessel, carrier, mine.backup)
                if is_alike and work.technicians <= mine.technicians and visit.start_h + needed_h < room_h:
                    until_h = min(closes_h, visit.start_h + needed_h + 48)
                    passed = np.flatnonzero((times[work][0] <= from_h) & (times[work][1] >= until_h))
                    if len(passed) and (not work.backup or work.least_h <= mine.least_h):
                        _, _, other, is_begun = waits[work][passed[0]]
                        assert _rank(life, other, is_begun) > _rank(life, job, len(since_h) > 1), (visit, job, other)


def _bookings(vessel):
    """Dates that overlap or meet are one stay."""
    spans = []
    for stretch in vessel.booked_dates:
        first_h, last_h = (MONTH_STARTS_H[int(d[:2]) - 1] + 24 * (int(d[3:]) - 1) for d in stretch.split(" to "))
        years_h = range(-YEAR_H, math.ceil(vessel.until_h), YEAR_H)
        spans += [(at_h + first_h, at_h + last_h + 24 + YEAR_H * (last_h < first_h)) for at_h in years_h]
    return common(merged(spans), [(vessel.from_h, vessel.until_h)])


def _hired(life):
    return [(v, [w for w in life.works if w.vessel is v]) for v in life.vessels.values() if v.is_hired]


def booked_vessels_come_on_their_dates(life):
    for vessel, _ in _hired(life):
        for number in range(1, vessel.count + 1) if vessel.booked_dates else ():
            hires = [(hire.start_h, hire.end_h) for hire in life.trips_of.get((vessel, number), [])]
            booked = _bookings(vessel)
            if vessel.finishes_job:
                assert all(covers(hires, *dates) for dates in booked), (vessel, hires)
                assert {start_h for start_h, _ in hires} <= {start_h for start_h, _ in booked}, (vessel, hires)
            else:
                assert hires == booked, (vessel, hires)


def _calls(work):
    """The times at which each job wants a vessel ordered, so that it comes when the job is ready and in season."""
    vessel = work.vessel
    lead_h = vessel.collection_h + vessel.mobilisation_h
    seasons = [(start_h - lead_h, end_h - lead_h) for start_h, end_h in work.seasons]
    for job in work.jobs:
        wanted = common([(job.called_h, job.closed_h)], seasons)
        yield from merged(wanted + [(job.started_h, job.closed_h)] * bool(work.runs_over and job.visits))


def vessels_are_ordered_when_enough_jobs_wait(life):
    for vessel, works in _hired(life):
        if vessel.booked_dates:
            continue
        lead_h, hires = vessel.collection_h + vessel.mobilisation_h, vessel.trips
        starts_h, ends_h = np.array([call for work in works for call in _calls(work)]).reshape(-1, 2).T
        for hire in hires:
            ordered_h = hire.start_h - lead_h
            is_pressing = any(job.kind == "service" or job.started_h < ordered_h for w in works for job in w.jobs)
            waiting = np.sum((starts_h <= ordered_h + EPS) & (ends_h >= ordered_h - EPS))
            assert ordered_h >= -EPS and waiting >= (1 if is_pressing else vessel.request_threshold), hire
        possible = [work for work in works if _can_be_done(life, work)]
        starts_h, ends_h = np.array([call for work in possible for call in _calls(work)]).reshape(-1, 2).T
        stays = merged((hire.start_h - lead_h, hire.end_h) for hire in hires)
        gaps = zip([0] + [end_h for _, end_h in stays], [start_h for start_h, _ in stays] + [math.inf], strict=True)
        for from_h, until_h in common(list(gaps), [(vessel.from_h - lead_h, vessel.until_h - lead_h)]):
            for at_h in [from_h, *starts_h[(starts_h > from_h) & (starts_h < until_h - 0.01)]]:
                is_waiting = (starts_h <= at_h + EPS) & (ends_h > at_h + 0.01)
                assert until_h - at_h < 0.01 or is_waiting.sum() < vessel.request_threshold, (vessel, at_h)


def hires_last_whole_periods_and_end_with_the_work(life):
    for vessel, works in _hired(life):
        period_h, jobs = vessel.charter_h or 24, [job for work in works for job in work.jobs]
        ready_h = np.array([job.called_h for job in jobs])
        closed_h = np.array([job.closed_h for job in jobs])
        for hire in [] if vessel.booked_dates else vessel.trips:
            visits = [visit for job in jobs for visit in job.visits if visit.hire is hire]
            clear_h = [v.fetched_h if v.carrier is vessel else v.end_h + vessel.transfer_h for v in visits]
            done_h, periods = max(clear_h, default=0), (hire.end_h - hire.start_h) / period_h
            is_cut = hire.end_h > vessel.until_h - EPS
            assert periods > 1 - EPS or is_cut, hire
            if vessel.renews or not vessel.charter_h:
                # A period that ends during a transfer runs over, and the next is counted from then.
                counts = (hire.end_h - np.array([hire.start_h, *clear_h])) / period_h
                assert is_cut or np.any(abs(counts - counts.round()) < EPS), hire
                last_h = hire.end_h - period_h
                has_work = last_h <= done_h + EPS or np.any((ready_h <= hire.end_h) & (closed_h >= last_h - EPS))
                assert periods < 1 + EPS or has_work, hire
            elif vessel.finishes_job:
                begun = [visit.job for visit in visits if visit is visit.job.visits[0]]
                assert all(job.started_h < hire.start_h + period_h for job in begun), hire
                free_h = max([done_h] + [visit.job.closed_h for visit in visits])
                assert periods < 1 + EPS or hire.end_h <= free_h + EPS, hire
            else:
                assert periods < 1 + EPS, hire


def jobs_that_can_never_be_done_are_named(life):
    named = {
        path.split(".")[1]
        for notice in life.notices
        if " can never be done" in notice
        for path in notice.split(" can never be done")[0].split(", ")
    }
    for name, works in grouped(life.works, lambda work: work.name).items():
        if name in named:
            assert not all(_can_be_done(life, work) for work in works), works
        else:
            assert all(_ways(life, work) or not work.jobs for work in works), works


RULES = [
    no_ready_job_is_left_while_a_team_and_a_vessel_are_idle,
    no_boat_goes_home_while_its_team_could_do_a_ready_job,
    jobs_are_taken_by_priority_and_then_by_age,
    booked_vessels_come_on_their_dates,
    vessels_are_ordered_when_enough_jobs_wait,
    hires_last_whole_periods_and_end_with_the_work,
    jobs_that_can_never_be_done_are_named,
]
