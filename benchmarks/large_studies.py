"""From a cold start: a Sobol analysis of 20 inputs, and a hundred million designs to a folder."""

import omjax
from benchmarks.cases import CASES
from benchmarks.commands import cold
from omjax.scenario.paths import parameters

INPUTS = [
    *("farm.failure_factor", "site.distance_km", "site.storms.fraction", "site.storms.weibull_scale_h"),
    *("site.wind.weibull_scale_m_s", "crew.efficiency", "crew.cost_per_year", "vessels.boat.wave_limit_m"),
    *("vessels.boat.speed_km_h", "vessels.boat.day_rate", "vessels.jack_up.day_rate", "vessels.jack_up.mobilisation_h"),
    *("failures.lifting.mtbf_h", "failures.lifting.repair_h", "failures.diagnosis.mtbf_h", "failures.minor.repair_h"),
    *("service.routine.duration_h", "stock.interval_h", "finance.capex", "finance.discount_rate"),
]


def main() -> None:
    known = parameters(omjax.load("owez"))
    ranges = [f"--vary={path}={0.8 * known[path].value}:{1.2 * known[path].value}" for path in INPUTS]
    found, seconds, peak = cold("sensitivity", "owez", *ranges, f"--samples={-(-(10**6) // (len(INPUTS) + 2))}")
    print(f"Sobol indices of {len(INPUTS)} inputs from {found['designs']:,} designs: {seconds:.1f} s, {peak:,.0f} MB")
    vary = [f"--vary={path}={low}:{high}" for path, (low, high) in CASES["storm-cycle"].bounds.items()]
    for samples, metrics in ((10**7, []), (10**8, ["--metrics=availability,lcoe"])):
        _, seconds, peak = cold("sweep", "owez", *vary, f"--samples={samples}", *metrics, "--out=runs/")
        kept = "two metrics" if metrics else "all metrics"
        print(f"{samples:,} designs with {kept} to a folder: {seconds:.0f} s, peak memory {peak:,.0f} MB")


if __name__ == "__main__":
    main()
