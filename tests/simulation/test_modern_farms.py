"""Random farms with layouts, ships, tows, seasons and plans. Their rules are checked from their tables alone."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

from tests.simulation.lives import EPS, MONTH_STARTS_H, merged, peak, rows
from tests.simulation.random_farms import Dice, history_of, weather

SEEDS = range(60)
YEARS = 2
END_H = YEARS * 8760
WAVES = weather()["wave_height_m"].to_numpy()


def random_layout(dice):
    layout = {"S0": {"type": "substation", "feeds": ""}}
    layout |= {"S1": {"type": "substation", "feeds": dice.pick("", "S0")}} if dice.random() < 0.4 else {}
    for number in range(dice.pick(1, 2, 3, 4, 9, 16)):
        layout[f"T{number}"] = {"feeds": dice.choice(list(layout)[-3:])} | dice.some(0.4, type=["big"])
    names = dice.sample(list(layout), len(layout))
    return {name: layout[name] | {"x_m": dice.uniform(0, 9000), "y_m": dice.uniform(0, 9000)} for name in names}


def random_vessels(dice):
    def hire(chance):
        months = {"season_start_month": dice.randint(1, 12), "season_end_month": dice.randint(1, 12)}
        return {"hire": "seasonal", "mobilisation_cost": 500} | months if dice.random() < chance else {}

    def boat(**keys):
        limits = dice.some(0.4, sailing_wave_limit_m=[1.6, 2.5, 4]) | {"wave_limit_m": dice.pick(1.5, 2, 3)}
        return {"speed_km_h": dice.pick(15, 30), "transfer_h": dice.pick(0, 0.3), "day_rate": 900} | limits | keys

    def hired():
        keys = dice.some(0.4, charter_h=[48, 500], renews=[False], finishes_job=[True], waiting_day_rate=[0, 300])
        return {
            "hire": "on_request",
            "mobilisation_h": dice.pick(0, 200),
            "mobilisation_cost": dice.pick(0, 9000),
        } | keys

    stay = {"at_sea_h": dice.pick(50, 312), "port_call_h": dice.pick(0, 24, 31), "count": dice.pick(1, 1, 2)}
    tug = boat(towing_speed_km_h=6, count=dice.pick(1, 2))
    return {
        "ship": boat(**stay, **hire(0.2), **dice.some(0.2, round_the_clock=[True], teams=[1])),
        "daughter": boat(mother="ship", passengers=4, count=dice.pick(0, 1, 2), **hire(0.2)),
        "boat": boat(passengers=6, count=dice.pick(1, 2), **hire(0.3), **dice.some(0.5, helps=["ship"])),
        "tug": tug | dice.pick(hired(), hired(), {"round_the_clock": True}, hire(1) | {"round_the_clock": True}),
        "crane": boat(round_the_clock=True, count=1) | (hire(0.3) or hired()),
    }


def random_farm(seed):
    dice = Dice(seed)
    layout, vessels = random_layout(dice), random_vessels(dice)

    def job(**keys):
        own = {
            "technicians": 2,
            "vessel": dice.pick("ship", "ship", "boat", "daughter", "crane", "tug"),
            "parts_cost": 50,
        }
        own |= dice.some(
            0.3, asset=["array_cable", "substation", "export_cable"], stays_stopped=[True], priority=[1, 2]
        )
        if dice.random() < 0.35:
            own |= {
                "location": "port",
                "vessel": dice.pick("tug", "tug", "tug", "boat"),
                "mounting_h": dice.pick(0, 8, 40),
            }
            own |= dice.some(0.3, second_vessel=["crane"], wave_limit_m=[1.8], personnel_cost_per_h=[20])
        return own | keys

    def failure():
        keys = dice.some(0.3, weibull_shape=[2], interval_h=[900, 4000], lead_time_h=[100], by_month=[{1: 3, 7: 0}])
        keys |= {"detection": 0.6, "grace_h": dice.pick(0, 20, 300), "early_repair_h": 3} if dice.random() < 0.4 else {}
        return job(
            rate_per_year=dice.pick(0.5, 3, 8), repair_h=dice.pick(2, 30), power_loss=dice.pick(0, 0.4, 1), **keys
        )

    season = dice.some(0.5, season_start_month=[4], season_end_month=[9])
    turbines = sum(name.startswith("T") for name in layout)
    return {
        "format": 1,
        "farm": {"turbines": turbines, "life_years": YEARS, "capacity_factor": 0.5, "rated_power_kw": 2000}
        | {"layout": layout, "types": {"big": {"rated_power_kw": 6000, "failure_factor": 2}}},
        "site": {"distance_km": dice.pick(10, 40)}
        | {"port": {"day_rate": 700} | dice.some(0.6, berths=[1, 2], hours_per_day=[8, 24])},
        "crew": {"technicians": dice.pick(4, 9, 20)} | dice.some(0.3, jobs_per_shift=[1, 2], shifts_per_day=[2]),
        "vessels": vessels,
        "failures": {f"f{number}": failure() for number in range(dice.randint(1, 4))},
        "service": {"check": job(interval_h=dice.pick(3000, 8760), duration_h=12, **season)},
        "finance": {"price_per_mwh": 80},
    }


def lived(seed, series=None, farm=None):
    farm = farm or random_farm(seed)
    history, notices = history_of(farm, seed, series)
    jobs = {job.job: job for job in rows(history.jobs.fillna({"turbine": 0, "unit": 0}))}
    for job in jobs.values():
        job.keys = farm["service" if job.kind == "service" else "failures"][job.name]
        job.closed_h = min(job.finished_h, job.lapsed_h, END_H)
    tables = {name: rows(history[name].fillna({"turbine": 0})) for name in ("visits", "tows", "trips", "turbines")}
    return SimpleNamespace(farm=farm, jobs=jobs, metrics=history.metrics, notices=notices, **tables)


def depends_on(layout, turbine, job):
    if job.keys.get("asset", "turbine") == "turbine":
        return turbine == job.place
    while turbine and turbine != job.place:
        turbine = layout[turbine]["feeds"]
    return bool(turbine)


def turbines_lose_exactly_what_their_jobs_take(life):
    for turbine in life.turbines:
        mine = {
            job.job: job for job in life.jobs.values() if depends_on(life.farm["farm"]["layout"], turbine.name, job)
        }
        losses = [(v.start_h, v.end_h, 1) for v in life.visits if v.job in mine]
        for job in mine.values():
            failed_h = job.opened_h if job.broke_down_h == math.inf else job.broke_down_h
            losses.append((failed_h, job.closed_h, job.power_loss))
            losses += [(job.started_h, job.closed_h, 1)] * bool(job.in_port or job.keys.get("stays_stopped"))
        edges = np.unique(np.clip([0, END_H, *(at for span in losses for at in span[:2])], 0, END_H))
        output = np.ones(len(edges) - 1)
        for start_h, end_h, loss in losses:
            output[np.searchsorted(edges, start_h) : np.searchsorted(edges, min(end_h, END_H))] *= 1 - loss
        assert turbine.availability == pytest.approx((output > 0) @ np.diff(edges) / END_H, abs=1e-7)
        power_mw = 3 if turbine.type == "big" else 1
        assert turbine.energy_mwh == pytest.approx(power_mw * output @ np.diff(edges) / YEARS, abs=1e-3)


def is_calm(start_h, end_h, limit_m):
    return (WAVES[math.floor(start_h + EPS) : math.ceil(min(end_h, END_H) - EPS)] <= limit_m).all()


def is_in_season(keys, at_h):
    month = np.searchsorted(MONTH_STARTS_H, at_h % 8760, "right")
    first, last = keys.get("season_start_month", 1), keys.get("season_end_month", 12)
    return (month - first) % 12 <= (last - first) % 12


def teams_work_within_the_limits_the_seasons_and_the_stays(life):
    vessels = life.farm["vessels"]
    ship = vessels["ship"]
    voyage_h, cycle_h = life.farm["site"]["distance_km"] / ship["speed_km_h"], ship["at_sea_h"] + ship["port_call_h"]
    for visit in (visit for visit in life.visits if visit.fetched_h < END_H):
        keys = vessels[visit.vessel]
        assert is_calm(visit.start_h - keys["transfer_h"], visit.fetched_h, keys["wave_limit_m"]), visit
        assert is_in_season(keys, visit.start_h + EPS) or keys.get("finishes_job"), visit
        if visit.vessel in ("ship", "daughter"):
            ahead_h = 24 * round((visit.vessel_number - 1) % ship["count"] / ship["count"] * cycle_h / 24)
            since_h = (visit.start_h + ahead_h + EPS) % cycle_h
            assert voyage_h <= since_h <= ship["at_sea_h"] - voyage_h - (visit.fetched_h - visit.start_h) + 2 * EPS, (
                visit
            )
            assert is_in_season(ship, visit.start_h + EPS), visit
    at_work = [(visit.start_h, visit.end_h, visit.technicians) for visit in life.visits]
    assert peak(at_work) <= life.farm["crew"]["technicians"]


def tows_keep_to_the_weather_the_berths_and_the_tugs(life):
    site, crew, vessels = life.farm["site"], life.farm["crew"], life.farm["vessels"]
    day_h = site["port"].get("hours_per_day", 12 * crew.get("shifts_per_day", 1))
    assert peak([(tow.booked_h, min(tow.left_quay_h, END_H), 1) for tow in life.tows]) <= site["port"].get("berths", 99)
    voyages = {name: [] for name in vessels}
    for tow in (tow for tow in life.tows if tow.running_h < END_H):
        job = life.jobs[tow.job]
        party = list(dict.fromkeys([job.keys["vessel"], job.keys.get("second_vessel", job.keys["vessel"])]))
        speed = 6 if party[0] == "tug" else min(vessels[name]["speed_km_h"] for name in party)
        tow_h, last_h = site["distance_km"] / speed, min(job.keys["mounting_h"] / 2, 12)
        limit_m = min([job.keys.get("wave_limit_m", 9), *(vessels[name]["wave_limit_m"] for name in party)])
        times = [job.opened_h, *(value for key, value in vars(tow).items() if key.endswith("_h"))]
        assert (np.diff(times) > -EPS).all() and tow.at_quay_h - tow.towed_h == pytest.approx(tow_h), tow
        assert is_calm(tow.towed_h - last_h, tow.at_quay_h, limit_m), tow
        assert is_calm(tow.left_quay_h, tow.left_quay_h + tow_h + last_h, limit_m), tow
        done = [
            one
            for one in life.jobs.values()
            if one.in_port and one.finished_h == tow.running_h and one.place == job.place
        ]
        done = [one for one in done if one.started_h in (tow.stopped_h, tow.at_quay_h)]
        days, hours = np.divmod(np.array([tow.at_quay_h, tow.repaired_h]) - 7, 24)
        assert np.diff(days * day_h + np.minimum(hours, day_h))[0] == pytest.approx(sum(one.work_h for one in done)), (
            tow
        )
        for name in party:
            voyages[name] += [(tow.sailed_h, tow.at_quay_h, 1), (tow.left_quay_h, tow.running_h, 1)]
        for visit in life.visits if job.turbine else ():
            is_here = life.jobs[visit.job].turbine == job.turbine
            assert not is_here or visit.end_h <= tow.stopped_h + EPS or visit.start_h >= tow.running_h - EPS, (
                tow,
                visit,
            )
    for name, spans in voyages.items():
        assert peak(spans) <= vessels[name]["count"]
        hires = merged((trip.start_h, trip.end_h) for trip in life.trips if trip.vessel == name)
        is_hired = vessels[name].get("hire") == "on_request"
        assert not is_hired or all(
            any(a - EPS <= start and end <= b + EPS for a, b in hires) for start, end, _ in spans
        )


def faults_break_down_when_their_grace_is_over(life):
    sent_h = 400  # A team that is on its way, or waits for its vessel's move, saves it.
    for job in (job for job in life.jobs.values() if "grace_h" in job.keys and "interval_h" not in job.keys):
        due_h = job.opened_h + job.keys["grace_h"]
        if job.caught_early:
            assert due_h >= END_H or job.started_h <= due_h + sent_h, job
        elif job.broke_down_h < math.inf:
            assert job.broke_down_h == pytest.approx(due_h) and job.started_h >= due_h - EPS, job


def the_books_add_up(life):
    metrics = life.metrics
    assert metrics.filter(regex=r"^downtime_h\.").sum() == pytest.approx(8760 * (1 - metrics["availability"]), abs=1e-4)
    assert metrics.filter(regex=r"^by_year\.opex").mean() == pytest.approx(metrics["opex"])
    assert metrics["energy_mwh"] == pytest.approx(sum(turbine.energy_mwh for turbine in life.turbines))
    assert metrics["npv"] == pytest.approx(YEARS * (80 * metrics["energy_mwh"] - metrics["opex"]))
    at_quay_h = sum(min(tow.left_quay_h, END_H) - tow.at_quay_h for tow in life.tows if tow.at_quay_h < math.inf)
    paid = sum(job.cost for job in life.jobs.values()) + 700 / 24 * at_quay_h
    assert YEARS * metrics[["cost.parts", "cost.service", "cost.deferred", "cost.port"]].sum() == pytest.approx(paid)


RULES = (
    turbines_lose_exactly_what_their_jobs_take,
    teams_work_within_the_limits_the_seasons_and_the_stays,
    tows_keep_to_the_weather_the_berths_and_the_tugs,
    faults_break_down_when_their_grace_is_over,
    the_books_add_up,
)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_farm_keeps_every_rule(seed):
    life = lived(seed)
    for rule in RULES:
        rule(life)


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_no_job_is_forgotten(seed):
    """Failures cease after a year, and a calm sea and seven more years clear all that can be done."""
    farm = random_farm(seed)
    farm["farm"]["life_years"], farm["service"]["check"]["interval_h"] = 8, 1e6
    for failure in farm["failures"].values():
        failure |= {"by_age": [0.3, 0], "interval_h": None}
        failure.pop("second_vessel", None)
    farm["service"]["check"] |= {"season_start_month": None, "season_end_month": None, "second_vessel": None}
    for vessel in farm["vessels"].values():
        vessel |= {"season_start_month": 3, "season_end_month": 10} if vessel.get("hire") == "seasonal" else {}
    life = lived(seed, weather().assign(wave_height_m=1.0), farm)
    never = " ".join(notice for notice in life.notices if "can never be done" in notice)
    assert [job for job in life.jobs.values() if job.finished_h == math.inf and f".{job.name}" not in never] == []
