"""What the operations model needs of a scenario, and what it reads."""

from collections.abc import Callable, Iterator

from omjax.errors import notify
from omjax.models import caveats, economics, farm_reads
from omjax.models import conditions as c
from omjax.models.model import Setting
from omjax.models.operations.layout import Row, grouping_of, party_of, rows_of
from omjax.models.operations.tables import Tables
from omjax.models.reads import Place, When, read
from omjax.scenario import Scenario
from omjax.scenario.document import Problem


def lacks(scenario: Scenario) -> Iterator[Problem]:
    """The keys that it needs and the scenario does not have."""
    yield from economics.lacks_to_price(scenario)
    if not (rows := rows_of(scenario)):
        yield Problem(
            ("failures",), "the operations model needs some work. Add a failure, a service or a table of them."
        )
    for row in rows:
        party = {name: scenario.vessels[name] for name in party_of(scenario, row)}
        is_apart = row.job.is_towed or row.job.location == "port"
        for name, vessel in party.items():
            if vessel.speed_km_h is None and (vessel.commutes or (is_apart and name == row.job.vessel)):
                yield Problem(("vessels", name, "speed_km_h"), "this vessel sails from the port. Add its speed.")
        if row.job.is_towed and all(vessel.towing_speed_km_h is None for vessel in party.values()):
            message = f'none of its vessels can tow. Add vessels.{row.job.vessel}.towing_speed_km_h, or "towed: false".'
            yield Problem(row.keys, message)


def vet(setting: Setting, tables: Tables) -> None:
    """Say what it pays for without counting on it."""
    scenario = setting.highest
    caveats.of_all(setting, always_gives_fuel=True)
    if (scenario.crew and scenario.crew.cost_per_year) or any(v.hire == "permanent" for v in scenario.vessels.values()):
        notify(
            f"{setting.name} does not use the numbers of technicians and vessels as limits (they are paid for, and "
            "always free)."
        )


def _parties(test: Callable[[Row], object] = lambda row: True) -> c.Names:
    return lambda scenario: {name for row in rows_of(scenario) if test(row) for name in party_of(scenario, row)}


def _rows_at(at: Place) -> list[Row]:
    return [row for row in rows_of(at.scenario) if row.job is at.section]


def _goes_to_port(row: Row) -> bool:
    return row.job.is_towed or row.job.location == "port"


def _has_voyages(at: Place) -> bool:
    return any(map(_goes_to_port, rows_of(at.scenario)))


def _sails_from_port(at: Place) -> bool:
    vessels = at.scenario.vessels
    moving = {name for name in _parties()(at.scenario) if vessels[name].speed_km_h is not None}
    from_port = (vessels[n].is_chartered or (vessels[n].commutes and c.ONSHORE.holds(at)) for n in moving)
    return any(from_port) or (_has_voyages(at) and bool(c.ONE_PORT.holds(at)))


def _by_default(at: Place, key: str) -> bool:
    """Whether some planned work takes a key from the `operations` section."""
    dated = (row for row in rows_of(at.scenario) if row.kind not in ("corrective", "early"))
    return any(
        getattr(row.job, key) is None and (key == "grouping" or grouping_of(at.scenario, row)[0] != "series")
        for row in dated
    )


_ALL_WORK = "failures.* service.* installation.* decommissioning.*"
_USED = c.among(_parties(), c.IDLE)
_TOWS = c.among(_parties(lambda row: row.job.is_towed), "that vessel tows nothing")
_IN_PORT = c.among(_parties(_goes_to_port), "that vessel stays at the farm")
_SAILS = When(
    lambda at: at.section.commutes or (at.section.is_chartered and not at.section.season),
    "that vessel stays at the farm",
)
_REPAIRS = c.among(_parties(lambda row: row.kind == "corrective"), "no repair needs that vessel")
_COMMUTER = c.any_among(_parties(), lambda vessel: vessel.commutes, "no vessel brings crews from the base")
_PLANNED = When(lambda at: any(row.kind not in ("corrective", "early") for row in _rows_at(at)), "it is never planned")
_GROUPED = When(
    lambda at: any(grouping_of(at.scenario, row)[0] != "series" for row in _rows_at(at)), "it is done in series"
)
_BY_SHIFTS = When(
    lambda at: any(
        row.job.location == "port" or not (row.job.is_towed or at.scenario.vessels[row.job.vessel].round_the_clock)
        for row in rows_of(at.scenario)
    ),
    "all work is round the clock",
)
READS = (
    farm_reads.ENERGY_AND_MONEY
    | farm_reads.WORK
    | farm_reads.SEASONS
    | farm_reads.WEAR_AND_GRID
    | farm_reads.vessels(_parties(), _parties())
    | farm_reads.waves(_parties())
    | read("site", "distance_km", When(_sails_from_port, "no vessel sails from the port"))
    | read("site.port", "distance_km", When(_has_voyages, "no work is done in port"))
    | read("site.base", "distance_km", c.OFFSHORE, _COMMUTER)
    | read("crew", "shift_h", _BY_SHIFTS)
    | read("vessels.*", "transfer_h", _USED)
    | read("vessels.*", "speed_km_h", _USED, _SAILS, c.FROM_THE_BASE)
    | read("vessels.*", "speed_km_h", _IN_PORT)
    | read("vessels.*", "sailing_load", c.HAS_ENGINE, c.has("speed_km_h"), _IN_PORT)
    | read("vessels.*", "charter_h", c.CHARTERED, c.NOT_SEASONAL, _USED)
    | read("vessels.*", "mobilisation_h", c.CHARTERED, c.NOT_SEASONAL, _REPAIRS)
    | read("vessels.*", "towing_speed_km_h", _TOWS)
    | read("vessels.*", "towing_load", c.HAS_ENGINE, _TOWS, c.has("towing_speed_km_h"))
    | read(_ALL_WORK, "vessel second_vessel third_vessel location towed mounting_h wave_limit_m preparation_h")
    | read(_ALL_WORK, "parts_cost units personnel_cost_per_h equipment_cost_per_h")
    | read(_ALL_WORK, "grouping", _PLANNED)
    | read(_ALL_WORK, "group_size", _PLANNED, _GROUPED)
    | read("installation.* decommissioning.*", "duration_h")
    | read("service.*", "power_loss")
    | read("failures.*", "interval_h uncertainty_level")
    | read("failures.*", "tolerance early_repair_h early_parts_cost", c.has("interval_h"))
    | read("operations", "table seasons")
    | read("operations", "grouping", When(lambda at: _by_default(at, "grouping"), "no planned work goes by it"))
    | read("operations", "group_size", When(lambda at: _by_default(at, "group_size"), "no group goes by it"))
    | read("simulation", "histories")
)
