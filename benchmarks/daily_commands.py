"""The daily models from a cold start: peak memory, and tuning."""

from benchmarks.commands import cold

VARIED = {
    "crew.technicians": "8:40",
    "vessels.ctv.count": "1:6",
    "vessels.ctv.wave_limit_m": "1:2.5",
    "vessels.heavy_lift.charter_h": "168:1344",
}


def main() -> None:
    for years in (10, 40):
        changes = "--set", "simulation.histories=1000", "--set", f"farm.life_years={years}"
        _, seconds, peak_mb = cold("evaluate", "dinwoodie", "--model", "simulation", *changes)
        print(f"1,000 histories of {years} years: {seconds:.0f} s, peak memory {peak_mb:.0f} MB.")
    varied = [word for path, bounds in VARIED.items() for word in ("--vary", f"{path}={bounds}")]
    best, seconds, _ = cold("tune", "dinwoodie", *varied, "--minimize", "total_cost", "--verify")
    gain, verified = best["start"]["metrics"]["total_cost"] - best["metrics"]["total_cost"], best["verified"]
    print(
        f"Tuning {len(VARIED)} inputs, verified: {seconds:.0f} s. The gain is {gain:,.0f}, and by simulation "
        f"{verified['gain']:,.0f} ± {verified['standard_error']:,.0f}."
    )


if __name__ == "__main__":
    main()
