"""Egmond aan Zee, calibrated to the downtime that the farm reported for 2009.

The figures are those of Table 4-1 in J. Cao, Operation & Maintenance of Offshore Wind Farms, TU Delft, 2015.
docs/validation.md says what the fit shows.
"""

import warnings

import pandas as pd

import omjax
from studies.cao_2015 import YEAR_2009

TURBINES = 36
REPORTED_H = {
    "gearbox": 30400.5, "generator": 11226.0, "blade": 952.5, "service": 1706.5, "control": 3918.5, "pitch": 2633.5,
    "converter": 1173.5, "electrical": 605.0, "yaw": 204.0, "brake": 74.0, "structure": 49.0,
    "grid": 521.0, "ambient": 474.5,
}  # fmt: skip
# The grid and the ambient conditions are no failures of a turbine, and the model has no such downtime.
CAUSES = {
    "failure_downtime_h.lifting+failure_downtime_h.proactive": ["gearbox", "generator", "blade"],
    "failure_downtime_h.diagnosis+failure_downtime_h.minor": [
        *("control", "pitch", "converter", "electrical", "yaw", "brake", "structure")
    ],
    "downtime_h.service": ["service"],
}
OBSERVED = {metric: sum(REPORTED_H[cause] for cause in causes) / TURBINES for metric, causes in CAUSES.items()}
OBSERVED["availability"] = 1 - sum(OBSERVED.values()) / 8760
BOUNDS = {
    "vessels.jack_up.mobilisation_h": (0, 500),
    "failures.diagnosis.lead_time_h": (0, 500),
    "service.routine.duration_h": (5, 60),
}
LONGER_REPAIRS = {path.replace("lead_time_h", "repair_h"): ends for path, ends in BOUNDS.items()}
TOO_MANY = BOUNDS | {"failures.minor.lead_time_h": (0, 500), "failures.proactive.rate_per_year": (0.5, 2)}


def fit(bounds: dict[str, tuple[float, float]]) -> tuple[pd.DataFrame, omjax.Scenario]:
    """The table of the fit, and the calibrated farm."""
    table = omjax.calibrate(YEAR_2009, bounds, OBSERVED)
    return table, YEAR_2009.replace(table.attrs["values"])


def main() -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    for title, bounds in (
        ("One input for each cause", BOUNDS),
        ("Longer repairs in place of a wait for parts", LONGER_REPAIRS),
        ("More inputs than the data can fix", TOO_MANY),
    ):
        table, farm = fit(bounds)
        print(f"\n{title}\n{table.drop(columns='kind').to_string(float_format='{:.4g}'.format, na_rep='')}")
        # 2010 had no campaign of replacements, and is not fitted.
        for year, reported, changes in ((2009, 82.9, {}), (2010, 91.0, {"failures.proactive.rate_per_year": 0})):
            before, after = (100 * omjax.evaluate(one.replace(changes)).availability for one in (YEAR_2009, farm))
            print(f"Availability in {year}: reported {reported}%, before {before:.1f}%, after {after:.1f}%")


if __name__ == "__main__":
    main()
