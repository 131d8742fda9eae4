"""Tuning `backlog` from a cold start, with its check by the simulation."""

from benchmarks.commands import cold

VARIED = {
    "crew.technicians": "8:40",
    "vessels.ctv.count": "1:6",
    "vessels.ctv.wave_limit_m": "1:2.5",
    "vessels.heavy_lift.charter_h": "168:1344",
}


def main() -> None:
    varied = [word for path, bounds in VARIED.items() for word in ("--vary", f"{path}={bounds}")]
    best, seconds, _ = cold("tune", "dinwoodie", *varied, "--minimize", "total_cost", "--verify")
    gain, verified = best["start"]["metrics"]["total_cost"] - best["metrics"]["total_cost"], best["verified"]
    print(
        f"Tuning {len(VARIED)} inputs, verified: {seconds:.0f} s. The gain is {gain:,.0f}, and by simulation "
        f"{verified['gain']:,.0f} ± {verified['standard_error']:,.0f}."
    )


if __name__ == "__main__":
    main()
