"""What a fleet plan reads of a scenario. Its tables are a `Basis`, or None for that of the scenario's own weather."""

from collections.abc import Callable

from omjax.errors import collected_notices
from omjax.models.farm_reads import POWER
from omjax.models.inherited import for_last, taken_by
from omjax.models.reads import Place, Reads, When, read
from omjax.planning.fleet.inputs import Basis, basis_of
from omjax.scenario import Scenario
from omjax.scenario.fleet import Category, VesselKind


@for_last
def _own_basis(scenario: Scenario) -> Basis:
    with collected_notices():
        return basis_of(scenario, None)


def _basis(at: Place) -> Basis:
    return at.tables or _own_basis(at.scenario)


def _with_basis(when: When) -> When:
    return When(lambda at: when.holds(at._replace(tables=_basis(at))), when.otherwise)


def _any_category(test: Callable[[Category], object], otherwise: str) -> When:
    return When(lambda at: any(map(test, _basis(at).year.fleet.categories.values())), otherwise)


def _counted(*assets: str) -> When:
    return _any_category(lambda one: one.asset in assets and one.units is None, f"no work is on a {assets[0]}")


def _sails_from_port(kind: VesselKind) -> bool:
    return bool(kind.speed_km_h) and kind.distance_km is None and kind.kind != "daughter"


_BY_WEATHER = When(lambda at: at.name in _basis(at).by_weather, "workable_days is given and no weather file is")
_AS_GIVEN = When(lambda at: at.name not in _basis(at).by_weather, "the days are counted in the weather")
_FROM_PORT = When(lambda at: any(map(_sails_from_port, _basis(at).year.fleet.vessels.values())), "")
_NO_EXPORT_KM = When(lambda at: _basis(at).year.fleet.export_cable_km is None, "")
_HAS_SPEED = When(lambda at: at.section.speed_km_h, "speed_km_h is not set")

READS = (
    Reads({keys: tuple(tuple(map(_with_basis, way)) for way in ways) for keys, ways in POWER.ways.items()})
    | read("farm", "turbines")
    | read("farm", "failure_factor", _any_category(lambda one: one.kind == "corrective", "no work is corrective"))
    | read("finance", "price_per_mwh")
    | read("site", "distance_km", _FROM_PORT)
    | read("site", "distance_km", _counted("cable"), _NO_EXPORT_KM)
    | read("crew", "shift_start_h", When(lambda at: _basis(at).by_weather, "no days are counted in the weather"))
    | read("fleet", "technicians categories mother_ship")
    | read("fleet", "turbines_per_substation", _counted("substation", "cable"))
    | read("fleet", "array_cable_km export_cable_km", _counted("cable"))
    | read("fleet.vessels.*", "kind lease_cost lease_days hour_rate speed_km_h transfer_h passengers preparation_h")
    | read("fleet.vessels.*", "shift_h shifts_per_day min_count max_count facilities training")
    | read("fleet.vessels.*", "distance_km", _HAS_SPEED)
    | read("fleet.vessels.*", "workable_days", _AS_GIVEN)
    | read("fleet.vessels.*", "wave_limit_m wind_limit_m_s", _BY_WEATHER)
    | taken_by(
        "fleet",
        {
            "crew": "cost_per_year shift_h shifts_per_day efficiency",
            "site.base": "location distance_km",
            "vessels.*": "kind hire count passengers speed_km_h transfer_h round_the_clock wave_limit_m wind_limit_m_s "
            "accessibility day_rate hour_rate collection_h mobilisation_h mobilisation_cost charter_h",
            "failures.* service.*": "technicians vessel backup units turbines_stopped",
            "failures.*": "rate_per_year mtbf_h repair_h diagnosis_h preparation_h lead_time_h power_loss",
            "components.*": "rate_per_year mtbf_h shares",
            "service.*": "interval_h duration_h",
        },
    )
)
