"""Reading weather and counting its windows, and how both grow with the data."""

import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

import omjax

YEARS = (3, 20, 30, 200)
TURNS = 7
FORMS = {
    "ISO times, commas": {"date_format": "%Y-%m-%d %H:%M:%S"},
    "day first, decimal commas": {"sep": ";", "decimal": ",", "date_format": "%d.%m.%Y %H:%M"},
}


def median_s(work: Callable[[], object], before: Callable[[], object] = lambda: None) -> float:
    """The median time of a call, after one that compiles."""
    times = []
    for _ in range(TURNS + 1):
        before()
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return statistics.median(times[1:])


def windows_in_numpy(weather: pd.DataFrame) -> np.ndarray:
    """The mean count of windows alone, as (limit, month, length)."""
    waves, month = weather["wave_height_m"].to_numpy(), weather.index.month.to_numpy() - 1
    new_month = np.append(True, month[1:] != month[:-1])
    counts = []
    for limit_m in np.arange(1, 5.1, 0.5):
        calm = waves <= limit_m
        starts = np.flatnonzero(new_month | (calm != np.roll(calm, 1)))
        lengths = np.diff(starts, append=len(waves)) * calm[starts]
        counts.append([np.bincount(month[starts], lengths // length, 12) for length in range(6, 49, 6)])
    return np.swapaxes(counts, 1, 2) / (new_month.sum() / 12)


def measure(weather: pd.DataFrame, path: Path) -> dict[str, float]:
    row = {}
    for form, options in FORMS.items():
        weather.to_csv(path, **options)
        np.testing.assert_allclose(omjax.read_weather(path), weather)
        # A file that has not changed is not read again, so each turn touches it.
        row[f"read_weather: {form}"] = median_s(lambda: omjax.read_weather(path), path.touch)
    weather.to_csv(path, **FORMS["ISO times, commas"])
    row["pandas.read_csv, told the form"] = median_s(lambda: pd.read_csv(path, parse_dates=[0], date_format="ISO8601"))
    table = omjax.weather_windows(weather, seasons=12)
    np.testing.assert_allclose(table["windows"], windows_in_numpy(weather).ravel())
    row["weather_windows: 9 × 8 × 12"] = median_s(lambda: omjax.weather_windows(weather, seasons=12))
    return row


def main() -> None:
    longest = omjax.generate_weather(years=max(YEARS)).round(3)
    with tempfile.TemporaryDirectory() as folder:
        table = pd.DataFrame({years: measure(longest[: f"{2000 + years}"], Path(folder, "w.csv")) for years in YEARS})
    table["30 over 3"], table["200 over 20"] = table[30] / table[3], table[200] / table[20]
    print(f"Seconds for so many years of hourly wind and waves\n\n{table.round(3).to_string()}")


if __name__ == "__main__":
    main()
