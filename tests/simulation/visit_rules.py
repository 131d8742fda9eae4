"""What no job, visit or trip may do. Each rule takes a `Life`, and fails on the first row that breaks it."""

import itertools
import math

from tests.simulation.lives import EPS, covers, grouped, lifts, peak, span_at


def vessels_keep_to_their_limits_shifts_and_years(life):
    for trip in life.trips:
        vessel = trip.vessel
        assert 1 <= trip.vessel_number <= vessel.count, trip
        assert vessel.from_h - EPS <= trip.start_h <= trip.end_h <= vessel.until_h + EPS, trip
        assert vessel.is_hired or covers(vessel.spells, trip.start_h, trip.end_h), trip
    for visit in life.visits:
        carrier, vessel = visit.carrier, visit.vessel
        assert 1 <= visit.carrier_number <= carrier.count, visit
        assert covers(carrier.spells, visit.left_h - carrier.sail_h, visit.fetched_h + carrier.sail_h), visit
        assert covers(vessel.spells, visit.start_h - vessel.transfer_h, visit.end_h + vessel.transfer_h), visit


def jobs_get_their_own_vessels_and_teams(life):
    for visit in life.visits:
        work = visit.job.work
        assert (visit.vessel, visit.carrier) in [(work.vessel, work.carrier), (work.backup, work.backup)], visit
        assert visit.technicians == work.technicians, visit


def visits_lie_within_trips_and_hires(life):
    for visit in life.visits:
        carrier, trip, hire = visit.carrier, visit.trip, visit.hire
        if carrier.commutes:
            assert trip and trip.start_h + carrier.sail_h <= visit.left_h + EPS, (visit, trip)
            assert visit.fetched_h + carrier.sail_h <= trip.end_h + EPS, (visit, trip)
        if visit.vessel.is_hired:
            free_h = visit.fetched_h if carrier is visit.vessel else visit.end_h + visit.vessel.transfer_h
            assert hire and hire.start_h <= visit.start_h - visit.vessel.transfer_h + EPS, (visit, hire)
            assert free_h <= hire.end_h + EPS, (visit, hire)
    for trip in life.trips:
        assert trip.visits or not trip.vessel.commutes, trip


def services_keep_to_their_seasons(life):
    for job in life.jobs:
        for visit in job.visits:
            if not job.work.runs_over:
                assert covers(job.work.seasons, visit.start_h, visit.end_h), visit
            elif visit is job.visits[0]:
                assert covers(job.work.seasons, visit.start_h, visit.start_h), visit


def _out(visits):
    return peak((visit.left_h, visit.fetched_h, visit.technicians) for visit in visits)


def _fewest_aboard(life, trip):
    """Nobody joins a boat at sea."""
    return max(_out(trip.visits), math.ceil(sum(v.technicians for v in trip.visits) / life.crew.jobs_per_shift))


def no_more_technicians_are_out_than_exist(life):
    spans = [(trip.start_h, trip.end_h, _fewest_aboard(life, trip)) for trip in life.trips if trip.vessel.commutes]
    for visit in life.visits:
        if not visit.carrier.commutes:
            spans.append(
                (visit.left_h - visit.carrier.sail_h, visit.fetched_h + visit.carrier.sail_h, visit.technicians)
            )
    assert peak(spans) <= life.crew.technicians


def vessels_keep_to_their_seats_and_teams(life):
    for (vessel, _), visits in grouped(life.visits, lambda visit: (visit.carrier, visit.carrier_number)).items():
        assert vessel.flies or _out(visits) <= vessel.passengers, vessel
        assert peak((visit.left_h, visit.fetched_h, 1) for visit in visits) <= vessel.teams, vessel
    for (vessel, _), visits in grouped(life.visits, lambda visit: (visit.vessel, visit.vessel_number)).items():
        assert peak((visit.start_h, visit.end_h, 1) for visit in visits) <= vessel.teams, vessel
    for trip in life.trips:
        assert not trip.vessel.commutes or _fewest_aboard(life, trip) <= trip.vessel.passengers, trip


def technicians_keep_to_their_jobs_per_shift(life):
    counted = [visit for visit in life.visits if not visit.carrier.round_the_clock]
    for shift, visits in grouped(counted, lambda visit: span_at(life.shifts, visit.start_h)).items():
        jobs = sum(visit.technicians for visit in visits)
        assert jobs == 0 or jobs <= life.crew.technicians * life.crew.jobs_per_shift, shift


def _follow_on(vessel, calls):
    """Each call at a turbine is its start, its end and its place."""
    for (_, end_h, here), (start_h, _, there) in itertools.pairwise(sorted(calls, key=lambda call: sum(call[:2]))):
        assert end_h + math.dist(here, there) / vessel.speed_km_h <= start_h + EPS, (vessel, end_h, start_h)


def a_vessel_is_in_one_place_at_a_time(life):
    for trips in life.trips_of.values():
        for earlier, later in itertools.pairwise(trips):
            assert earlier.end_h <= later.start_h + EPS, (earlier, later)
    afloat = [visit for visit in life.visits if not visit.carrier.flies]
    for (vessel, *_), visits in grouped(afloat, lambda v: (v.carrier, v.carrier_number, v.trip)).items():
        set_downs = [(visit.left_h, visit.start_h, visit.job.place) for visit in visits]
        _follow_on(vessel, set_downs + [(v.fetched_h - v.moving_h, v.fetched_h, v.job.place) for v in visits])
    for visit in life.visits:
        assert visit.start_h < visit.end_h <= visit.fetched_h - visit.moving_h + EPS, visit
    lifting = [visit for visit in life.visits if visit.vessel.is_hired and visit.vessel.teams == 1]
    for hire, visits in grouped(lifting, lambda visit: visit.hire).items():
        transfer_h = hire.vessel.transfer_h
        _follow_on(hire.vessel, [(v.start_h - transfer_h, v.end_h + transfer_h, v.job.place) for v in visits])


def helicopters_fly_each_team_out_and_back(life):
    flown = grouped((v for v in life.visits if v.carrier.flies), lambda visit: (visit.carrier, visit.carrier_number))
    for key in {*flown, *(key for key in life.trips_of if key[0].flies)}:
        vessel, flights = key[0], life.trips_of.get(key, [])
        flight_h = 2 * vessel.sail_h + vessel.transfer_h
        ends_h = sorted(
            done_h + vessel.sail_h - lift * flight_h
            for visit in flown[key]
            for done_h in (visit.start_h, visit.fetched_h)
            for lift in range(lifts(vessel, visit.technicians))
        )
        assert len(ends_h) == len(flights), key
        for end_h, flight in zip(ends_h, flights, strict=True):
            assert abs(flight.end_h - end_h) < EPS and abs(flight.end_h - flight.start_h - flight_h) < EPS, flight


def no_job_has_two_teams(life):
    for job in life.jobs:
        for earlier, later in itertools.pairwise(job.visits):
            assert earlier.end_h <= later.left_h + EPS, (earlier, later)


def visits_add_up_to_the_work(life):
    for job in (job for work in life.works for job in work.jobs):
        worked_h = sum(visit.end_h - visit.start_h for visit in job.visits)
        assert job.started_h == (job.visits[0].start_h if job.visits else math.inf), job
        assert abs(job.work_h - job.work.hours) < EPS, job
        if job.finished_h < math.inf:
            assert abs(worked_h - job.work.hours) < EPS and abs(job.finished_h - job.visits[-1].end_h) < EPS, job
        else:
            assert worked_h < job.work.hours, job


def no_visit_is_too_short(life):
    for job in life.jobs:
        for visit in job.visits[:-1] if job.finished_h < math.inf else job.visits:
            assert not job.work.one_window and visit.end_h - visit.start_h >= job.work.least_h - EPS, visit


def no_team_leaves_before_its_job_is_ready(life):
    for job in (job for work in life.works for job in work.jobs):
        ready_h = job.prepared_h
        assert ready_h - EPS <= job.ready_h <= job.started_h, job
        assert not job.visits or ready_h <= job.visits[0].left_h + EPS, job


def boats_that_sail_at_shift_start_do_so(life):
    """Or as soon after it as the weather lets them, and for work that was ready when the shift began."""
    for trip in life.trips:
        if trip.vessel.commutes and trip.vessel.sails == "shift_start":
            assert trip.start_h - span_at(trip.vessel.spells, trip.start_h)[0] < EPS, trip
            dawn_h = max(span_at(life.shifts, trip.start_h)[0], 0)
            assert min(v.job.prepared_h for v in trip.visits) <= dawn_h + EPS, trip


def backups_go_only_when_the_first_vessel_cannot(life):
    for visit in life.visits:
        work, first = visit.job.work, visit.job.work.vessel
        if visit.vessel is work.backup and first.count and (first.flies or first.passengers >= work.technicians):
            waits_h = max([visit.job.ready_h] + [v.end_h for v in visit.job.visits if v.start_h < visit.start_h])
            asked_h = max(waits_h, span_at(visit.vessel.spells, visit.start_h)[0])
            trip_h = 2 * lifts(first, work.technicians) * (2 * first.sail_h + first.transfer_h) + work.least_h
            assert not covers(first.spells, asked_h, visit.start_h + trip_h), visit


RULES = [
    vessels_keep_to_their_limits_shifts_and_years,
    jobs_get_their_own_vessels_and_teams,
    visits_lie_within_trips_and_hires,
    services_keep_to_their_seasons,
    no_more_technicians_are_out_than_exist,
    vessels_keep_to_their_seats_and_teams,
    technicians_keep_to_their_jobs_per_shift,
    a_vessel_is_in_one_place_at_a_time,
    helicopters_fly_each_team_out_and_back,
    no_job_has_two_teams,
    visits_add_up_to_the_work,
    no_visit_is_too_short,
    no_team_leaves_before_its_job_is_ready,
    boats_that_sail_at_shift_start_do_so,
    backups_go_only_when_the_first_vessel_cannot,
]
