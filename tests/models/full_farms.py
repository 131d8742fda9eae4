"""Farms that between them set every number of a farm's sections, on every kind of vessel and job.

Crews and seats are scarce and failures frequent, so that no limit is slack.
"""

import omjax
from omjax.scenario.paths import sections

EVERY_VESSEL = {
    "passengers": 4,
    "speed_km_h": 30,
    "transfer_h": 0.3,
    "wave_limit_m": 1.6,
    "wind_limit_m_s": 11,
    "day_rate": 2000,
    "hour_rate": 900,
    "minimum_flight_h": 1.1,
    "collection_h": 20,
    "mobilisation_h": 100,
    "mobilisation_cost": 5000,
    "charter_h": 200,
    "request_threshold": 2,
    "teams": 2,
    "waiting_day_rate": 700,
    "from_year": 1,
    "until_year": 2,
    "towing_speed_km_h": 9,
    "fuel_kg_per_kwh": 0.21,
    "sailing_load": 0.7,
    "towing_load": 0.6,
    "working_load": 0.3,
    "fuel_kg_per_litre": 0.8,
    "co2_kg_per_kg": 3,
    "bollard_pull_kg": 1000,
    "deck_m2": 50,
}
EVERY_JOB = {
    "technicians": 2,
    "parts_cost": 900,
    "priority": 2,
    "mounting_h": 0.5,
    "wave_limit_m": 2.4,
    "group_size": 3,
    "personnel_cost_per_h": 50,
    "equipment_cost_per_h": 20,
    "preparation_h": 5,
    "power_loss": 0.9,
}
FAILURE = EVERY_JOB | {"repair_h": 3, "diagnosis_h": 1, "lead_time_h": 8, "tolerance": 0.1}
FAILURE |= {"early_repair_h": 2, "early_parts_cost": 300, "power_loss": 1}
SERVICE = EVERY_JOB | {"interval_h": 4000, "duration_h": 120, "first_due_h": 100}
SERVICE |= {"season_start_month": 4, "season_end_month": 9}
CAMPAIGN = {key: value for key, value in EVERY_JOB.items() if key not in ("technicians", "priority", "power_loss")}
CAMPAIGN |= {"vessel": "boat", "duration_h": 3, "units": 7, "grouping": "sequence"}
PART = {"price": 4000, "lead_time_h": 300, "variation": 0.7, "emergency_cost": 10}
ENGINE = {"power_kw": 1000}

COMMON = {
    "farm": {"turbines": 12, "life_years": 2, "hub_height_m": 90, "efficiency": 0.9, "failure_factor": 1.1}
    | {"power_curve": {4: 70, 12: 3000, 25: 3000}, "rated_power_kw": 3100, "period_ratio": 0.9},
    "site": {"distance_km": 25, "spacing_km": 1.2, "base": {"distance_km": 4, "cost_per_year": 1e5}},
    "site.wind": {"weibull_scale_m_s": 9, "weibull_shape": 2.1, "height_m": 60, "shear": 0.12},
    "site.storms": {"wave_height_m": 1.5, "fraction": 0.3, "weibull_scale_h": 30, "weibull_shape": 0.9}
    | {"fraction_exponent": 2, "length_exponent": -1},
    "site.access": {"good_days": 0.7, "closed_season_h": 500, "clear_days": 0.9},
    "crew": {"technicians": 5, "shift_h": 11, "shifts_per_day": 1, "shift_start_h": 6, "efficiency": 0.9}
    | {"cost_per_year": 8e4, "extra_cost_per_year": 9e4, "minimum_work_h": 2, "jobs_per_shift": 2},
    "components": {
        "pitch": {"rate_per_year": 1, "shares": {"minor": 1}},
        "yaw": {"mtbf_h": 9e3, "shares": {"minor": 1}},
    },
    "stock": {"interval_h": 1000, "availability": 0.8, "holding_rate": 0.2, "order_cost": 400},
    "stock.parts": {
        "seal": PART | {"rate_per_year": 2},
        "pump": PART | {"mtbf_h": 9000, "turnaround_h": 500, "availability": 0.7, "interval_h": 800},
        "bolt": PART
        | {"used_by": {"minor": 0.5}, "level": 4, "reorder_point": 1, "availability": 0.7, "interval_h": 800}
        | {"emergency_lead_time_h": 100, "emergency_cost": 50},
    },
    "simulation": {"histories": 4, "first_year": 2002},
    "finance": {"price_per_mwh": 80, "discount_rate": 0.05, "capex": 1e8, "decommissioning": 1e7}
    | {"fixed_cost_per_year": 1e6},
    "operations": {"grouping": "parallel", "group_size": 4},
}

BY_STATISTICS = {
    "vessels": {
        "boat": EVERY_VESSEL | ENGINE | {"count": 1},
        "air": EVERY_VESSEL | ENGINE | {"kind": "helicopter", "hire": "on_request", "count": 1, "accessibility": 0.95},
        "crane": EVERY_VESSEL | ENGINE | {"hire": "on_request", "wave_limit_m": 1.4},
        "idle": EVERY_VESSEL | ENGINE | {"count": 1},
    },
    "failures": {
        "minor": FAILURE | {"rate_per_year": 12, "vessel": "boat", "backup": "air", "detection": 0.3},
        "lift": FAILURE
        | {"mtbf_h": 5000, "vessel": "crane", "weibull_shape": 2, "interval_h": 4000, "grouping": "sequence"},
    },
    "service": {"annual": SERVICE | {"vessel": "boat"}},
    "installation": {"set": CAMPAIGN},
    "decommissioning": {"clear": CAMPAIGN},
}

BY_SERIES = {
    "site.weather": {"file": "north-sea", "wind_height_m": 50, "shear": 0.13},
    "site.base.location": "offshore",
    "stock.method": "normal",
    "vessels": {
        "boat": EVERY_VESSEL | {"count": 1, "accessibility": 0.7},
        "ship": EVERY_VESSEL | ENGINE | {"count": 1, "round_the_clock": True},
        "crane": EVERY_VESSEL | {"hire": "on_request", "count": 1, "round_the_clock": True, "wave_limit_m": 2},
        "idle": EVERY_VESSEL | {"hire": "on_request", "count": 1},
    },
    "failures": {
        "minor": FAILURE | {"rate_per_year": 12, "vessel": "boat", "uncertainty_level": 2},
        "cable": FAILURE | {"rate_per_year": 30, "vessel": "ship", "units": 3, "turbines_stopped": 2},
        "lift": FAILURE | {"rate_per_year": 3, "vessel": "crane", "location": "port"},
    },
    "service": {"grid": SERVICE | {"vessel": "ship", "units": 30, "turbines_stopped": 0.2}},
}

BY_CAPACITY = {
    "farm.capacity_factor": 0.4,
    "vessels": {"boat": {"speed_km_h": 30, "wave_limit_m": 1.7}},
    "failures": {"minor": {"rate_per_year": 5, "repair_h": 4, "technicians": 2, "vessel": "boat"}},
}

BOAT = {"speed_km_h": 30, "transfer_h": 0.3, "wave_limit_m": 1.6, "day_rate": 2000}
SAILING = {"sailing_wave_limit_m": 2.5, "sailing_wind_limit_m_s": 14, "wind_limit_m_s": 11}
SEASON = {"hire": "seasonal", "season_start_month": 4, "season_end_month": 9, "mobilisation_cost": 5000}
REPAIR = {"rate_per_year": 6, "repair_h": 9, "technicians": 2, "parts_cost": 900}
ROWS = {
    f"T{n}": {"x_m": 900 * n, "y_m": 0, "feeds": f"T{n - 1}" * (n % 4 > 0), "type": "big" * (n % 2)} for n in range(12)
}

OF_TODAY = {
    "site.weather": {"file": "north-sea"},
    "farm.layout": ROWS,
    "farm.types": {"big": {"power_curve": {4: 90, 11: 5000, 25: 5000}, "hub_height_m": 120, "rated_power_kw": 5100}},
    "farm.types.big.failure_factor": 1.5,
    "site.port": {"distance_km": 40, "berths": 2, "hours_per_day": 16, "day_rate": 900, "cost_per_year": 1e5},
    "crew.technicians": 8,
    "vessels": {
        "ship": BOAT | SAILING | {"at_sea_h": 300, "port_call_h": 36, "technicians": 4},
        "daughter": BOAT | {"mother": "ship", "passengers": 2},
        "boat": BOAT | SAILING | SEASON | {"passengers": 4},
        "crane": BOAT | SEASON | {"round_the_clock": True},
        "tug": BOAT | SAILING | ENGINE | {"hire": "on_request", "count": 2, "towing_speed_km_h": 8, "towing_load": 0.6},
    },
    "failures": {
        "minor": REPAIR | {"vessel": "ship", "detection": 0.5, "grace_h": 30, "by_month": {1: 2}, "by_age": [2, 1]},
        "cable": REPAIR | {"vessel": "boat", "asset": "array_cable", "rate_per_year": 0.5},
        "lift": REPAIR | {"vessel": "crane", "rate_per_year": 0.3},
        "hull": REPAIR
        | {"vessel": "tug", "rate_per_year": 2, "location": "port", "mounting_h": 6, "wave_limit_m": 1.4},
    },
    "stock": None,
    "finance.inflation": 0.02,
    "finance.price_indexation": 0.5,
    "finance.warranty": {"availability": 0.9, "damages_per_point": 1e4, "years": 2},
}

FARMS = {"statistics": BY_STATISTICS, "series": BY_SERIES, "capacity": BY_CAPACITY, "today": OF_TODAY}


def full_farm(name):
    empty = dict.fromkeys(("farm", "site", "crew", "vessels", "failures", "service", "stock", "finance"))
    changes = COMMON | FARMS[name]
    removed = tuple(f"{path}." for path, value in changes.items() if value is None)
    return omjax.load("owez").replace(empty).replace({k: v for k, v in changes.items() if not k.startswith(removed)})


def numbers_of(farm):
    """Those that are set and can vary, with their ranges."""
    return {
        ".".join((*keys, key)): (value, valid)
        for keys, section in sections(farm)
        for key, value in section
        if value is not None and (valid := section._number_range(key)) and key in section.model_fields_set
        if not (key == "turbines" and section.layout)
    }
