"""What the name of a metric says of it."""

OVER_DRAWS = ("mean", "worst_tenth")
STATISTICS = ("standard_error", "p10", "p50", "p90", "year_spread", "by_year", "by_month", "by_season", *OVER_DRAWS)
SHARES = (
    *("availability", "energy_availability", "availability_with", "workload"),
    *("storm_fraction", "good_days", "service_done", "crew_use", "vessel_use"),
)
_GOODS = ("availability", "energy_availability", "availability_with", "energy_mwh", "service_done", "good_days")


def group_of(metric: str) -> str:
    """The kind of a metric, or of the metric that it is a statistic of."""
    *groups, last = metric.split(".")
    return next((group for group in groups if group not in STATISTICS), last)


def more_is_better(metric: str) -> bool:
    """Whether a high value of the metric is the good one."""
    return group_of(metric) in _GOODS and not metric.startswith(("standard_error.", "year_spread."))
