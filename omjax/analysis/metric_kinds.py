"""What the name of a metric says of it."""

OVER_DRAWS = ("mean", "worst_tenth")
PERCENTILES = {"p10": 0.1, "p50": 0.5, "p90": 0.9}
_SPREADS = ("standard_error", "sd", "year_spread", "emulator_error")
_PARTS = ("by_year", "by_month", "by_season", "by_operation", "by_subsystem", "by_kind", "by_load")
STATISTICS = (*_SPREADS, "drawn", *PERCENTILES, *_PARTS, *OVER_DRAWS)
SHARES = (
    *(
        "availability",
        "energy_availability",
        "availability_with",
        "workload",
        "opex_share_of_capex",
        "opex_share_of_lcoe",
        "chance_of_benefit",
    ),
    *("storm_fraction", "good_days", "service_done", "crew_use", "vessel_use", "fill_rate"),
    *("irr", "chance_of_missing_warranty", "chance_of_ever_missing_warranty"),
)
_GOODS = (
    *("availability", "energy_availability", "availability_with"),
    *("energy_mwh", "service_done", "good_days", "benefit", "fill_rate", "npv", "irr"),
)


def group_of(metric: str) -> str:
    """The kind of a metric, or of the metric that it is a statistic of."""
    *groups, last = metric.split(".")
    return next((group for group in groups if group not in STATISTICS), last)


def is_a_mean(metric: str) -> bool:
    """Whether a metric of the simulation is a mean over its histories, as those of an emulator are."""
    return metric.partition(".")[0] not in (*_SPREADS, *PERCENTILES)


def more_is_better(metric: str) -> bool:
    """Whether a high value of the metric is the good one."""
    return group_of(metric) in _GOODS and metric.partition(".")[0] not in _SPREADS
