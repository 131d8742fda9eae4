"""The memory and time of reading a large weather file, beside pandas: python -m benchmarks.large_weather [MB]"""

import json
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import csv

SIZE_MB = 200
ROWS_AT_ONCE = 200_000
WEATHER = {"hs": (0.2, 4, 2), "ws": (0, 25, 1), "tp": (3, 14, 1), "mwd": (0, 359, 0), "wdir": (0, 359, 0)}
FORMS = {
    "wind and waves": dict(list(WEATHER.items())[:2]),
    "five quantities": WEATHER,
    "those among 30 columns": WEATHER | {f"other_{number}": (0, 99, 2) for number in range(24)},
}


def write(path: Path, columns: dict[str, tuple[float, float, int]], size_mb: float) -> None:
    """A row a minute. Short cells are the hardest case, as their numbers take more room than their text."""
    random, start = np.random.default_rng(0), np.datetime64("1900-01-01T00:00")
    with path.open("wb") as file:
        file.write(f"time,{','.join(columns)}\n".encode())
        while file.tell() < size_mb * 1e6:
            cells = {name: random.uniform(*ends, ROWS_AT_ONCE).round(n) for name, (*ends, n) in columns.items()}
            table = pa.table({"time": (start + np.arange(ROWS_AT_ONCE)).astype(str)} | cells)
            csv.write_csv(table, file, csv.WriteOptions(include_header=False, quoting_style="none"))
            start += ROWS_AT_ONCE


def peak_bytes() -> int:
    return 1024 * int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def read_here(reader: str, path: str) -> None:
    """Print the processor's seconds, and the peak memory beyond that of the imports."""
    import omjax

    read = omjax.read_weather if reader == "omjax" else lambda file: pd.read_csv(file, parse_dates=[0])
    before, started = peak_bytes(), time.process_time()
    read(path)
    print(json.dumps([time.process_time() - started, peak_bytes() - before]))


def measure(reader: str, path: Path) -> list[float]:
    """In a new process, whose peak is its own."""
    return json.loads(subprocess.check_output([sys.executable, "-m", "benchmarks.large_weather", reader, path]))


def main(size_mb: float) -> None:
    rows = {}
    with tempfile.TemporaryDirectory() as folder:
        for form, columns in FORMS.items():
            write(path := Path(folder, "w.csv"), columns, size_mb)
            (seconds, peak), (pandas_s, pandas_peak) = measure("omjax", path), measure("pandas", path)
            size = path.stat().st_size
            rows[form] = {"MB": size / 1e6, "s": seconds, "s over pandas'": seconds / pandas_s}
            rows[form] |= {"memory over size": peak / size, "pandas' over size": pandas_peak / size}
    print(pd.DataFrame(rows).T.round(2).to_string())


if __name__ == "__main__":
    if len(sys.argv) == 3:
        read_here(*sys.argv[1:])
    else:
        main(float(sys.argv[1]) if sys.argv[1:] else SIZE_MB)
