"""What the simulation reads of a scenario."""

from omjax.models import conditions as c
from omjax.models import farm_reads
from omjax.models.reads import Place, Reads, When, read
from omjax.models.simulation.routes import renews
from omjax.models.simulation.towing import party_of
from omjax.models.simulation.work import works_of
from omjax.scenario import Scenario


def _at_the_farm(scenario: Scenario) -> set[str]:
    """The vessels of the jobs there, with their backups and their helpers."""
    works = (work for work in works_of(scenario) if not work.towing)
    return {name for work in works for name in (work.job.vessel, work.backup, *work.helpers) if name}


def _towing(scenario: Scenario) -> set[str]:
    return {name for job in scenario._jobs for name in party_of(scenario, job)}


def _working(scenario: Scenario) -> set[str]:
    return _at_the_farm(scenario) | _towing(scenario)


def _used(scenario: Scenario) -> set[str]:
    return c.with_carriers(_at_the_farm)(scenario) | _towing(scenario)


def _pulls(at: Place) -> bool:
    return any(job.is_towed and at.name in party_of(at.scenario, job) for job in at.scenario._jobs)


_WORKS, _USED = c.among(_working, c.IDLE), c.among(_used, c.IDLE)
_CARRIES = c.among(c.with_carriers(_at_the_farm), "that vessel does no job at the farm")
_TOWS, _PULLS = c.among(_towing, "that vessel takes nothing to port"), When(_pulls, "that vessel tows nothing")
_LEAVES = When(lambda at: not renews(at.section), "that vessel stays for as long as it has work")
_MOVES = c.any_among(c.with_carriers(_at_the_farm), lambda v: v.speed_km_h is not None, "no vessel has a speed")
_IS_A_SHIP = When(lambda at: at.section.at_sea_h is not None, "at_sea_h is not set")
_IN_PORT = When(lambda at: party_of(at.scenario, at.section), "that work is done at the farm")
_AT_THE_FARM = When(lambda at: not party_of(at.scenario, at.section), "that work is done in port")
_ANY_IN_PORT = When(lambda at: _towing(at.scenario), "no work is done in port")
_CHANGES_CREW = When(lambda at: any(v.at_sea_h and v.speed_km_h for v in at.scenario.vessels.values()), "")
_ALL_WORK = "failures.* service.*"

_STEPPING = farm_reads.stepping(_at_the_farm, When(lambda at: not at.section.price_by_hour, "there is a price_by_hour"))
_OF_TEAMS = [(section, "*", key) for section in ("failures", "service") for key in ("technicians", "backup")]

READS = (
    Reads(
        {**_STEPPING.ways, **{keys: tuple((_AT_THE_FARM, *way) for way in _STEPPING.ways[keys]) for keys in _OF_TEAMS}}
    )
    | farm_reads.vessels(_towing, _towing)
    | farm_reads.waves(_towing)
    | read("site", "spacing_km", c.ON_A_GRID, _MOVES)
    | read("site", "distance_km", _CHANGES_CREW)
    | read("site", "distance_km", _ANY_IN_PORT, c.ONE_PORT)
    | read("site.port", "distance_km berths hours_per_day day_rate", _ANY_IN_PORT)
    | read("crew", "minimum_work_h jobs_per_shift unfinished_first")
    | read("crew", "shift_h", _ANY_IN_PORT)
    | read("vessels.*", "speed_km_h from_year until_year", _USED)
    | read("vessels.*", "transfer_h teams", _CARRIES)
    | read("vessels.*", "from_year until_year", c.PERMANENT)
    | read("vessels.*", "passengers", c.among(c.carriers(_at_the_farm), c.CARRIES_NOBODY))
    | read("vessels.*", "sails", c.COMMUTES, When(lambda at: not at.section.flies, "that vessel flies"), _CARRIES)
    | read("vessels.*", "sailing_wave_limit_m", _USED, c.BY_LIMITS)
    | read("vessels.*", "sailing_wind_limit_m_s", _USED, c.BY_LIMITS, c.WIND_LIMITS_APPLY)
    | read("vessels.*", "at_sea_h mother helps")
    | read("vessels.*", "port_call_h technicians speed_km_h", _IS_A_SHIP)
    | read("vessels.*", "towing_speed_km_h", _PULLS)
    | read("vessels.*", "sailing_load towing_load", c.HAS_ENGINE, _TOWS)
    | read("vessels.*", "booked_dates", c.CHARTERED, _WORKS)
    | read("vessels.*", "collection_h mobilisation_h charter_h", c.CHARTERED, _WORKS, c.ORDERED)
    | read("vessels.*", "request_threshold", c.CHARTERED, _WORKS, c.ORDERED, _CARRIES)
    | read("vessels.*", "renews", c.CHARTERED, _WORKS, c.ORDERED, c.has("charter_h"))
    | read("vessels.*", "finishes_job", c.CHARTERED, _WORKS, _LEAVES)
    | read(_ALL_WORK, "priority stays_stopped location")
    | read(_ALL_WORK, "towed mounting_h second_vessel third_vessel wave_limit_m", _IN_PORT)
    | read(_ALL_WORK, "personnel_cost_per_h equipment_cost_per_h preparation_h", _IN_PORT)
    | read("failures.*", "one_window interval_h uncertainty_level")
    | read("failures.*", "tolerance early_repair_h early_parts_cost", c.has("interval_h"))
    | read("failures.*", "grace_h", c.has("detection"))
    | read("service.*", "first_due_h")
    | read("finance.price_by_hour finance.warranty")
    | read("simulation", "histories weather_years")
)
