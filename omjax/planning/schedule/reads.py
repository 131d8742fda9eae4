"""What a schedule reads of a scenario, for today or in a replay. It needs no tables."""

from collections.abc import Callable

from omjax.models.conditions import BY_OUTPUT, WEIGHS_BY_WIND, has, has_no
from omjax.models.inherited import for_last, taken_by
from omjax.models.reads import When, read
from omjax.planning.schedule.inputs import with_schedule
from omjax.scenario.schedule import Schedule

_completed = for_last(with_schedule)


def _section(test: Callable[[Schedule], object], otherwise: str) -> When:
    return When(lambda at: (section := _completed(at.scenario).schedule) and test(section), otherwise)


def _limits(key: str) -> When:
    return _section(lambda own: any(getattr(one, key) for one in own.transport.values()), f"no transport has a {key}")


_FAILS = _section(lambda own: own.replay and own.replay.failures_per_year, "nothing fails in the replay")
_WIND_LIMITS = _limits("wind_limit_m_s")

READS = (
    read("farm", "turbines efficiency capacity_factor")
    | read("farm", "failure_factor", _FAILS)
    | read("farm", "rated_power_kw", has("capacity_factor"))
    | read("farm", "power_curve power_matrix", BY_OUTPUT)
    | read("farm", "power_curve power_matrix", has_no("rated_power_kw"))
    | read("farm", "period_ratio", has("power_matrix"), BY_OUTPUT)
    | read("farm", "hub_height_m", BY_OUTPUT, WEIGHS_BY_WIND)
    | read("finance", "price_per_mwh")
    | read("site.weather schedule.forecast", "file day_order time_zone missing latitude longitude columns units")
    | read("site.weather schedule.forecast", "shear wind_height_m", BY_OUTPUT, WEIGHS_BY_WIND)
    | read("site.weather schedule.forecast", "shear wind_height_m", _WIND_LIMITS)
    | read("schedule", "today forecast_days teams shift_start_h shift_h access_h overtime_h transport tasks failures")
    | read("schedule", "levels", _section(lambda own: own.tasks, "there are no tasks"))
    | read("schedule", "overtime_cost", _section(lambda own: own.overtime_h, "overtime_h is 0"))
    | read("schedule.replay", "days failures_per_year members")
    | read("schedule.replay", "repair_h", _FAILS)
    | read("schedule.replay", "wind_error_m_s", BY_OUTPUT)
    | read("schedule.replay", "wind_error_m_s", _WIND_LIMITS)
    | read("schedule.replay", "wave_error", _limits("wave_limit_m"))
    | read("schedule.replay", "wave_error", When(lambda at: at.scenario.farm.power_matrix, ""), BY_OUTPUT)
    | taken_by("schedule", {"site": "distance_km"}, "the hours at the farm do not follow from a voyage")
    | taken_by(
        "schedule",
        {
            "crew": "technicians shift_h shift_start_h efficiency",
            "site.base": "location distance_km",
            "vessels.*": "kind hire count speed_km_h transfer_h round_the_clock wave_limit_m wind_limit_m_s day_rate "
            "hour_rate minimum_flight_h",
            "failures.* service.*": "technicians vessel backup units location",
            "failures.*": "rate_per_year mtbf_h repair_h diagnosis_h power_loss",
            "components.*": "rate_per_year mtbf_h shares",
            "service.*": "interval_h duration_h",
        },
    )
)
