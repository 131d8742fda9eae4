"""Every benchmark, in about three quarters of an hour: python -m benchmarks

Name some models or benchmarks to run only those. The models make one table, and the rest print their lines under it.
"""

import json
import subprocess
import sys
from collections.abc import Callable

import pandas as pd

from benchmarks.cases import CASES
from benchmarks.models import Figures

OTHERS = (
    "simulation",
    "emulator",
    "commands",
    "large_studies",
    "daily_commands",
    "explorer",
    "planning",
    "stock_plan",
    "weather",
    "large_weather",
)
_RIVALS = ("NumPy, double", "NumPy, single", "Numba, double", "NumPy from the trace, double", "WOMBAT")


def _over(ours: str, theirs: str) -> Callable[[Figures], float]:
    return lambda figures: figures[ours] / figures[theirs]


_ROWS: dict[str, str | Callable[[Figures], float]] = {
    **{f"Designs a second: {side}": side for side in ("omjax, single", "omjax, double", *_RIVALS)},
    **{f"omjax in single, times {side}": _over("omjax, single", side) for side in _RIVALS if "trace" not in side},
    **{f"omjax in double, times {side}": _over("omjax, double", side) for side in ("NumPy, double", "Numba, double")},
    "Largest difference of single from NumPy in double": "difference",
    "Near ties left out of that": "ties",
    "Compiling, s": "compiling",
    "Compiling 30 classes, s": "compiling 30",
    "Peak memory, MB": "peak",
    "Gradient over ten inputs, evaluations": "gradient",
    **{f"Time at ten times the {what}": f"more {what}" for what in ("designs", "turbines", "classes", "years")},
    "Operations a design": "operations",
    "Bytes a design": "bytes",
    "Share of the machine's peak arithmetic": "arithmetic",
    "Share of its peak memory traffic": "memory",
}


def _cell(row: str | Callable[[Figures], float], figures: Figures) -> str:
    try:
        value = figures[row] if isinstance(row, str) else row(figures)
    except KeyError:
        return ""
    return f"{float(f'{value:.3g}'):,.0f}" if value >= 100 else f"{value:.{3 if value >= 10 else 2}g}"


def main(names: list[str]) -> None:
    if unknown := set(names) - {*CASES, *OTHERS}:
        sys.exit(f"There is no benchmark {', '.join(sorted(unknown))}. There are: {', '.join([*CASES, *OTHERS])}.")
    columns = {}
    for name in (name for name in names if name in CASES):
        print(f"Timing {name}.", file=sys.stderr)
        figures = json.loads(subprocess.check_output([sys.executable, "-m", "benchmarks.models", name]))
        columns[name] = {label: _cell(row, figures) for label, row in _ROWS.items()}
    if columns:
        print(pd.DataFrame(columns).to_string(), flush=True)
    for name in (name for name in names if name in OTHERS):
        print(f"\n{name}", flush=True)
        subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=True)


if __name__ == "__main__":
    main(sys.argv[1:] or [*CASES, *OTHERS])
