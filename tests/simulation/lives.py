"""One history's tables beside what its scenario and its weather allow. It shares no code with the simulation.

The defaults and the meanings of the keys are those of docs/keys.md.
"""

import bisect
import collections
import itertools
import math
from types import SimpleNamespace

import numpy as np

from tests.simulation import shelves

YEAR_H = 8760
EPS = 1e-5
MONTH_STARTS_H = [24 * day for day in (0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365)]

CREW = {"shift_h": 12, "shifts_per_day": 1, "shift_start_h": 7, "efficiency": 1, "minimum_work_h": 1}
CREW |= {"jobs_per_shift": math.inf, "unfinished_first": False, "cost_per_year": 0}
VESSEL = {"kind": "boat", "hire": "permanent", "passengers": math.inf, "speed_km_h": math.inf, "sails": "any_time"}
VESSEL |= {"wave_limit_m": math.inf, "wind_limit_m_s": math.inf, "from_year": 1, "until_year": math.inf}
VESSEL |= {"renews": True, "request_threshold": 1, "minimum_flight_h": 1, "round_the_clock": False}
VESSEL |= dict.fromkeys(("count", "teams", "accessibility", "charter_h", "booked_dates"))
VESSEL |= dict.fromkeys(("transfer_h", "day_rate", "hour_rate", "collection_h", "mobilisation_h"), 0)
VESSEL |= {"mobilisation_cost": 0, "finishes_job": False, "waiting_day_rate": None}
WORK = {"priority": math.inf, "power_loss": 1, "season_start_month": 1, "season_end_month": 12}
WORK |= dict.fromkeys(("backup", "units", "turbines_stopped", "weibull_shape", "stays_stopped", "one_window"))
WORK |= dict.fromkeys(("parts_cost", "diagnosis_h", "preparation_h", "lead_time_h", "first_due_h", "detection"), 0)


class Thing(SimpleNamespace):
    __hash__, __eq__ = object.__hash__, object.__eq__

    def __repr__(self):
        plain = {key: getattr(value, "name", value) for key, value in vars(self).items()}
        return str({key: value for key, value in plain.items() if isinstance(value, int | float | str)})


def rows(table):
    """A time that never came is infinite, and no part has the empty name."""
    times = {name: math.inf for name in table if name.endswith("_h")}
    return [Thing(**row) for row in table.fillna(times | {"part": ""}).to_dict("records")]


def grouped(things, key):
    groups = collections.defaultdict(list)
    for thing in things:
        groups[key(thing)].append(thing)
    return groups


def peak(spans):
    """The highest sum of the weights of (start, end, weight) at any one time."""
    steps = [step for a, b, weight in spans if b - a > 2 * EPS for step in ((a + EPS, weight), (b - EPS, -weight))]
    return max(itertools.accumulate(change for _, change in sorted(steps)), default=0)


def span_at(spans, at_h):
    """Of some spans in order, the last that has begun by then."""
    place = bisect.bisect_right(spans, at_h + EPS, key=lambda span: span[0])
    return spans[place - 1] if place else (-math.inf, -math.inf)


def covers(spans, start_h, end_h):
    """Whether one of some spans holds all of that time. An instant between two belongs to both."""
    return any(span_at(spans, at_h)[1] >= end_h - EPS for at_h in (start_h, start_h - 2 * EPS))


def common(one, other):
    """The times that are in both lists of spans."""
    found, i, j = [], 0, 0
    while i < len(one) and j < len(other):
        start_h, end_h = max(one[i][0], other[j][0]), min(one[i][1], other[j][1])
        found += [(start_h, end_h)] if end_h > start_h + EPS else []
        i, j = (i + 1, j) if one[i][1] < other[j][1] else (i, j + 1)
    return found


def merged(spans):
    found = []
    for start_h, end_h in sorted(spans):
        if found and start_h <= found[-1][1] + EPS:
            found[-1] = (found[-1][0], max(found[-1][1], end_h))
        else:
            found.append((start_h, end_h))
    return found


class Life:
    """The rows of the tables, each linked to its vessel, its kind of work, its job or its trip."""

    def __init__(self, farm, weather, history, notices):
        self.farm, self.notices = farm, notices
        self.metrics, self.turbines = dict(history.metrics), history.turbines
        self.size, self.years = farm["farm"]["turbines"], farm["farm"]["life_years"]
        self.end_h, self.crew = self.years * YEAR_H, Thing(**CREW | farm["crew"])
        self._take_weather(weather, [year - 1 for year in history.weather_years])
        crew = self.crew
        days = range(-1, math.ceil(self.end_h / 24))
        dawns = [24 * day + crew.shift_start_h + n * crew.shift_h for day in days for n in range(crew.shifts_per_day)]
        self.shifts = [(dawn_h, dawn_h + crew.shift_h) for dawn_h in dawns]
        self.vessels = {name: self._vessel(name, keys) for name, keys in farm["vessels"].items()}
        failures, services = farm["failures"].items(), farm["service"].items()
        self.works = [
            *(self._work("failure", name, keys, False) for name, keys in failures),
            *(self._work("failure", name, keys, True) for name, keys in failures if keys.get("detection")),
            *(self._work("service", name, keys, False) for name, keys in services),
        ]
        for vessel in self.vessels.values():
            self._keep_to_the_years_of_its_carrier(vessel)
        self._link(history)
        self._replay_stock()

    def _take_weather(self, weather, years):
        is_resampled = self.farm["simulation"]["weather_years"] == "resampled"
        assert len(years) == math.ceil(self.years)
        assert is_resampled or years == [year % (len(weather) // YEAR_H) for year in range(len(years))]
        waves, wind = weather.wave_height_m.to_numpy(), weather.wind_speed_m_s.to_numpy()
        hours = np.concatenate([np.arange(year * YEAR_H, (year + 1) * YEAR_H) for year in years])
        self.waves, self.wind = waves[hours], wind[hours]
        self.all_waves = waves if is_resampled else waves[: len(hours)]

    def _vessel(self, name, keys):
        vessel, site = Thing(**VESSEL | keys, name=name, trips=[]), self.farm["site"]
        vessel.flies = vessel.kind == "helicopter"
        vessel.is_hired = vessel.hire == "on_request" and not vessel.flies
        vessel.commutes = not (vessel.flies or vessel.is_hired or vessel.round_the_clock)
        vessel.sail_h = site.get("base", site)["distance_km"] / vessel.speed_km_h * (vessel.commutes or vessel.flies)
        vessel.finishes_job &= bool(vessel.booked_dates or (vessel.charter_h and not vessel.renews))
        vessel.teams = vessel.teams or (1 if vessel.is_hired else vessel.passengers)
        if vessel.count is None:
            vessel.count = 1 if vessel.hire == "permanent" or (vessel.is_hired and vessel.booked_dates) else math.inf
        vessel.from_h, vessel.until_h = (vessel.from_year - 1) * YEAR_H, min(vessel.until_year * YEAR_H, self.end_h)
        if vessel.accessibility is None:
            is_calm = (self.waves <= vessel.wave_limit_m) & (self.wind <= vessel.wind_limit_m_s)
        else:
            is_calm = self.waves <= np.sort(self.all_waves)[round(vessel.accessibility * len(self.all_waves)) - 1]
        vessel.is_calm = is_calm
        calms = np.flatnonzero(np.diff(is_calm, prepend=False, append=False)).reshape(-1, 2).tolist()
        calms = common(calms, [(vessel.from_h, vessel.until_h)])
        vessel.spells = calms if vessel.round_the_clock else common(calms, self.shifts)
        return vessel

    def _work(self, kind, name, keys, is_early):
        work = Thing(**WORK | keys, kind=kind, name=name, is_early=is_early, jobs=[])
        work.vessel, work.backup = self.vessels[work.vessel], self.vessels.get(work.backup)
        if work.backup and (work.vessel.is_hired or work.backup.is_hired):
            work.backup = None
        boats = [vessel for vessel in self.vessels.values() if vessel.hire == "permanent" and not vessel.flies]
        is_carried = work.vessel.is_hired and not work.vessel.round_the_clock and work.technicians > 0
        work.carrier = boats[0] if is_carried and boats else work.vessel
        if is_early:
            work.repair_h = keys.get("early_repair_h", work.repair_h)
            work.parts_cost, work.priority = keys.get("early_parts_cost", work.parts_cost), math.inf
        if is_early or kind == "service":
            work.power_loss = 0
        hours = work.duration_h if kind == "service" else work.repair_h + work.diagnosis_h
        work.hours = max(hours, 0.01) / self.crew.efficiency
        least_h = max(self.crew.minimum_work_h / self.crew.efficiency, 0.01)
        work.least_h = work.hours if work.one_window else min(work.hours, least_h)
        work.delay_h = max(work.preparation_h, work.lead_time_h)
        vessel, is_ordered = work.vessel, work.vessel.is_hired and not work.vessel.booked_dates
        work.own_h = vessel.collection_h + max(work.delay_h, vessel.mobilisation_h) if is_ordered else work.delay_h
        first, last = work.season_start_month - 1, work.season_end_month
        opens_h, closes_h = MONTH_STARTS_H[first], MONTH_STARTS_H[last] + YEAR_H * (last <= first)
        years = range(-1, math.ceil(self.years) + 1)
        work.seasons = merged((opens_h + year * YEAR_H, closes_h + year * YEAR_H) for year in years)
        work.runs_over = work.stays_stopped or (work.vessel.is_hired and work.vessel.finishes_job)
        return work

    def _keep_to_the_years_of_its_carrier(self, vessel):
        carriers = {work.carrier for work in self.works if work.vessel is vessel}
        if len(carriers) == 1 and not vessel.booked_dates:
            boat = carriers.pop()
            vessel.from_h, vessel.until_h = max(vessel.from_h, boat.from_h), min(vessel.until_h, boat.until_h)

    def _link(self, history):
        self.jobs, self.visits, self.trips = rows(history.jobs), rows(history.visits), rows(history.trips)
        works, side = {(w.kind, w.name, w.is_early): w for w in self.works}, math.ceil(math.sqrt(self.size))
        for job in self.jobs:
            job.work = None if job.name.startswith("stock.") else works[job.kind, job.name, job.caught_early]
            job.visits, job.closed_h = [], min(job.finished_h, job.lapsed_h, self.end_h)
            job.place = [self.farm["site"]["spacing_km"] * n for n in divmod(job.first_turbine - 1, side)]
            if job.work:
                job.work.jobs.append(job)
        for trip in self.trips:
            trip.vessel, trip.visits = self.vessels[trip.vessel], []
            trip.vessel.trips.append(trip)
        self.trips_of = grouped(self.trips, lambda trip: (trip.vessel, trip.vessel_number))
        jobs = {job.job: job for job in self.jobs}
        for visit in sorted(self.visits, key=lambda visit: visit.start_h):
            visit.job, visit.vessel = jobs[visit.job], self.vessels[visit.vessel]
            visit.carrier = carrier = self.vessels[visit.carrier]
            visit.job.visits.append(visit)
            visit.moving_h = moving_h(carrier, visit.technicians)
            visit.left_h = visit.start_h - visit.moving_h
            visit.trip = self._trip_at(carrier, visit.carrier_number, visit.start_h) if not carrier.flies else None
            visit.hire = self._trip_at(visit.vessel, visit.vessel_number, visit.start_h)
            if visit.trip:
                visit.trip.visits.append(visit)

    def _replay_stock(self):
        """A job is short of its part for as long as that comes after its own wait, and all else is put off by that."""
        stock, factor = self.farm.get("stock", {"parts": {}}), self.farm["farm"].get("failure_factor", 1)
        self.parts = {name: Thing(**shelves.PART | stock | keys, name=name) for name, keys in stock["parts"].items()}
        self.shows_every_demand = all(part.used_by for part in self.parts.values())
        for job in self.jobs:
            job.wait_h = job.short_h = 0
        for part in self.parts.values():
            classes = [(self.farm["failures"][name], share) for name, share in part.used_by.items()]
            yearly = sum(share * keys["rate_per_year"] * keys.get("units", self.size) for keys, share in classes)
            part.level = shelves.level_of(part, (yearly + part.rate_per_year * self.size) * factor / YEAR_H)
            part.jobs = [job for job in self.jobs if job.work and job.part == part.name]
            shelves.replay(part, self.end_h)
        for work in self.works:
            for job in work.jobs:
                job.short_h = max(job.wait_h - work.own_h, 0)
                job.prepared_h = job.opened_h + max(work.delay_h, job.wait_h)
                job.called_h = job.opened_h + job.short_h + max(work.delay_h - work.vessel.mobilisation_h, 0)

    def _trip_at(self, vessel, number, at_h):
        trips = self.trips_of.get((vessel, number), [])
        place = bisect.bisect_right(trips, at_h + EPS, key=lambda trip: trip.start_h)
        return trips[place - 1] if place else None


def lifts(vessel, technicians):
    """The flights that a team takes each way."""
    return max(math.ceil(technicians / vessel.passengers), 1) if vessel.flies else 1


def moving_h(vessel, technicians):
    """From a vessel's first reaching a turbine until the whole team is on it."""
    return vessel.transfer_h + (lifts(vessel, technicians) - 1) * (2 * vessel.sail_h + vessel.transfer_h)
