"""What several farm models read alike. Each joins some of these with what is its own."""

import math

from omjax.models import conditions as c
from omjax.models.conditions import Names, among, any_among, has
from omjax.models.fleet import backup_of
from omjax.models.reads import Place, Reads, When, read
from omjax.models.stock_reads import stock_reads
from omjax.scenario.assets import type_counts

_SHARED = When(lambda at: at.scenario.failures, "there are no failures")
_RATED = When(lambda at: at.scenario.failures or (at.scenario.stock and at.scenario.stock.parts), "nothing fails")
_GIVES_THE_RATING = When(lambda at: at.section.rated_power_kw is None, "there is a capacity_factor")
_IN_THE_LAYOUT = When(lambda at: at.name in type_counts(at.scenario.farm), "no turbine of the layout is of that type")
_INFLATES = When(lambda at: at.section.inflation, "there is no inflation")


def _is_inherited(key: str) -> When:
    """Some turbine has the farm's value of a key, and not one of its type."""

    def holds(at: Place) -> bool:
        kinds = (at.section.types.get(name) for name in type_counts(at.section) or [""])
        return any(kind is None or getattr(kind, key) is None for kind in kinds)

    return When(holds, "every type of turbine has its own")


def _has_other_years(at: Place) -> bool:
    given = dict(at.section.price_by_year or ())
    return any(year + 1 not in given for year in range(math.ceil(at.scenario.farm.life_years)))


POWER = (
    read("farm", "efficiency capacity_factor")
    | read("farm", "rated_power_kw", has("capacity_factor"))
    | read("farm", "power_curve power_matrix", c.BY_OUTPUT, _is_inherited("power_curve"))
    | read("farm", "power_curve power_matrix", _GIVES_THE_RATING, _is_inherited("power_curve"))
    | read("farm", "period_ratio", has("power_matrix"), c.BY_OUTPUT)
    | read("farm", "hub_height_m", c.BY_OUTPUT, c.WIND_TO_HUB, _is_inherited("hub_height_m"))
    | read("farm", "hub_height_m", c.BY_OUTPUT, c.BY_SITE_WIND, c.SITE_WIND_TO_HUB, _is_inherited("hub_height_m"))
    | read("site.wind", "weibull_scale_m_s weibull_shape", c.BY_OUTPUT, c.BY_SITE_WIND)
    | read("site.wind", "height_m shear", c.BY_OUTPUT, c.BY_SITE_WIND, c.SITE_WIND_TO_HUB)
    | read("site.weather", "file day_order time_zone missing latitude longitude columns units")
    | read("site.weather", "shear", c.SERIES_WIND)
    | read("site.weather", "wind_height_m", c.OWN_SERIES_WIND)
)
"""The mean power of a running turbine."""

PRICE = When(_has_other_years, "price_by_year has every year")

_ENERGY_AND_COSTS = (
    POWER
    | read("farm", "turbines life_years layout")
    | read("farm", "rated_power_kw", _is_inherited("power_curve"), _is_inherited("rated_power_kw"))
    | read("farm.types.*", "power_curve rated_power_kw", _IN_THE_LAYOUT)
    | read("farm.types.*", "failure_factor", _IN_THE_LAYOUT, _RATED)
    | read("farm.types.*", "hub_height_m", _IN_THE_LAYOUT, c.BY_OUTPUT, c.WIND_TO_HUB)
    | read("farm.types.*", "hub_height_m", _IN_THE_LAYOUT, c.BY_OUTPUT, c.BY_SITE_WIND, c.SITE_WIND_TO_HUB)
    | read("site.port", "cost_per_year")
    | read("vessels.*", "season_start_month season_end_month mobilisation_cost", c.SEASONAL)
    | read("farm", "failure_factor", _RATED)
    | read("site.base", "location cost_per_year")
    | read("crew", "technicians shifts_per_day cost_per_year")
    | read("vessels.*", "kind hire")
    | read("vessels.*", "count day_rate", c.PERMANENT)
    | read("finance", "price_by_year discount_rate inflation capex decommissioning fixed_cost_per_year")
    | read("finance", "price_indexation", _INFLATES)
)
ENERGY_AND_MONEY = _ENERGY_AND_COSTS | read("finance", "price_per_mwh", PRICE)

WORK = (
    read("failures.* service.*", "vessel parts_cost units asset applies_to")
    | read("failures.*", "by_month by_age")
    | read("failures.*", "rate_per_year mtbf_h repair_h diagnosis_h preparation_h lead_time_h power_loss")
    | read("components.*", "rate_per_year mtbf_h shares", _SHARED)
    | read("service.*", "interval_h duration_h")
    | read("crew", "efficiency")
)

WEIGHTS = (
    read("farm", "hub_height_m", c.BY_OUTPUT, c.WEIGHS_BY_WIND, _is_inherited("hub_height_m"))
    | read("farm.types.*", "hub_height_m", _IN_THE_LAYOUT, c.BY_OUTPUT, c.WEIGHS_BY_WIND)
    | read("site.weather", "shear", c.BY_OUTPUT, c.WEIGHS_BY_WIND)
)

SEASONS = read("service.*", "season_start_month season_end_month")

WEAR_AND_GRID = (
    read("failures.*", "weibull_shape detection")
    | read("failures.*", "early_repair_h early_parts_cost", has("detection"))
    | read("failures.* service.*", "turbines_stopped")
)

_BURN = "power_kw fuel_kg_per_kwh working_load fuel_kg_per_litre co2_kg_per_kg"


def vessels(working: Names, used: Names) -> Reads:
    """The hire, the limits and the fuel of the vessels that are used, of which some do the work itself."""
    is_used, works = among(used, c.IDLE), among(working, c.IDLE)
    return (
        read("vessels.*", "count round_the_clock accessibility", is_used)
        | read("vessels.*", "wind_limit_m_s", is_used, c.BY_LIMITS, c.WIND_LIMITS_APPLY)
        | read("vessels.*", "day_rate", c.FLOATS, works)
        | read("vessels.*", "mobilisation_cost waiting_day_rate", c.CHARTERED, works)
        | read("vessels.*", "hour_rate minimum_flight_h", c.FLIES, works)
        | read("vessels.*", _BURN, c.HAS_ENGINE, is_used)
        | read("vessels.*", "sailing_load", c.HAS_ENGINE, is_used, has("speed_km_h"), _SAILS)
    )


_SAILS = When(
    lambda at: at.section.commutes or at.section.is_chartered or at.section.flies, "that vessel stays at the farm"
)


def crews(working: Names) -> Reads:
    """Teams that go out by shifts, in the seats of their vessels."""
    carrying = c.carriers(working)
    carries = among(carrying, c.CARRIES_NOBODY)
    sails = any_among(
        carrying, lambda v: (v.commutes or v.flies) and not v.lives_at_sea, "no vessel brings crews from the base"
    )
    steams = any_among(working, lambda v: v.is_chartered and None not in (v.power_kw, v.speed_km_h), "")
    return (
        WORK
        | vessels(working, c.with_carriers(working))
        | read("failures.* service.*", "technicians")
        | read("site", "distance_km", c.ONSHORE, sails)
        | read("site", "distance_km", steams)
        | read("site.base", "distance_km", c.OFFSHORE, sails)
        | read("crew", "shift_h", any_among(working, lambda v: not v.round_the_clock, "all work is round the clock"))
        | read("vessels.*", "passengers", carries, c.SEATS_COUNT)
        | read("vessels.*", "transfer_h", c.COMMUTES, carries)
        | read("vessels.*", "speed_km_h", c.COMMUTES, c.FROM_THE_BASE, carries)
        | read("vessels.*", "speed_km_h transfer_h", c.FLIES, carries)
        | read("vessels.*", "speed_km_h", c.CHARTERED, c.HAS_ENGINE, among(working, c.IDLE))
        | read("vessels.*", f"{_BURN} round_the_clock", c.HAS_ENGINE, c.LIVES_AT_SEA)
    )


def waves(used: Names, *when: When) -> Reads:
    """The wave limits of some vessels."""
    return read("vessels.*", "wave_limit_m", among(used, c.IDLE), c.BY_LIMITS, *when)


def access_metrics(*when: When) -> Reads:
    """The limits of every vessel, for a model that gives the access of each."""
    return (
        read("vessels.*", "accessibility", *when)
        | read("vessels.*", "wave_limit_m", c.BY_LIMITS, *when)
        | read("vessels.*", "wind_limit_m_s", c.BY_LIMITS, c.WIND_LIMITS_APPLY)
    )


_REPAIRS = When(
    lambda at: any(at.name in (job.vessel, job.backup) for job in at.scenario.failures.values()),
    "no repair needs that vessel",
)

STEADY = (
    ENERGY_AND_MONEY
    | crews(c.named_by_jobs)
    | stock_reads(steps=False)
    | read("failures.* service.*", "backup")
    | read("vessels.*", "collection_h mobilisation_h", c.CHARTERED, c.NOT_SEASONAL, _REPAIRS)
    | read("vessels.*", "charter_h", c.CHARTERED, c.NOT_SEASONAL, among(c.named_by_jobs, c.IDLE))
)
"""The closed-form models."""

_HAS_BACKUP = When(lambda at: backup_of(at.scenario, at.section), "a vessel on request is part of it")


def stepping(working: Names, *priced: When) -> Reads:
    """Those that step through a series of weather. `priced` are further conditions on `price_per_mwh`."""
    return (
        _ENERGY_AND_COSTS
        | read("finance", "price_per_mwh", PRICE, *priced)
        | crews(working)
        | waves(c.with_carriers(working))
        | SEASONS
        | WEIGHTS
        | WEAR_AND_GRID
        | stock_reads(steps=True)
        | read("failures.* service.*", "backup", _HAS_BACKUP)
        | read("crew", "shift_start_h")
        | read("simulation", "first_year")
    )
