"""Go past each limit, and near most, under a cap on memory and time: python tools/try_limits.py

Within a limit the command must succeed. Past it, it must exit quickly with status 2, and name the limit.
"""

import gzip
import json
import os
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import pandas as pd
import psutil

import omjax
from omjax.examples import example_files

_MOST_MB, _WITHIN_S, _PAST_S = 16_000, 600, 30


def _trials(folder: Path) -> Iterator[tuple[str, str]]:
    """A command, and the words of its refusal if it is past a limit."""
    text = example_files()["owez"].read_text(encoding="utf-8")

    def file(name: str, content: str) -> str:
        (folder / name).write_text(content, encoding="utf-8")
        return name

    def with_classes(count: int) -> str:
        job = json.dumps({"rate_per_year": 0.01, "repair_h": 5, "technicians": 3, "vessel": "boat"})
        return text.replace("  lifting:\n", "".join(f"  c{i}: {job}\n" for i in range(count - 4)) + "  lifting:\n")

    yield f"evaluate {file('large.yaml', text + '# a comment' * 90_000)}", ""
    yield f"evaluate {file('too_large.yaml', text + '# a comment' * 100_000)}", "1 MB"
    yield f"evaluate {file('deep.yaml', text + 'a: ' + '[' * 100_000 + ']' * 100_000)}", "20"
    aliases = "".join(f"a{i + 1}: &a{i + 1} [{', '.join([f'*a{i}'] * 10)}]\n" for i in range(12))
    yield f"evaluate {file('aliases.yaml', f'{text}a0: &a0 1{os.linesep}{aliases}')}", "100,000"
    yield f"evaluate {file('nodes.yaml', text + 'a: [' + '1,' * 400_000 + ']')}", "100,000"
    for model in ("storm-cycle", "vessel-queue", "team-queue", "backlog", "simulation", "operations"):
        yield f"evaluate owez --model {model} --set farm.turbines=5000 --set crew.technicians=3000", ""
        yield f"evaluate {file('classes.yaml', with_classes(200))} --model {model}", ""
    yield "evaluate owez --set farm.turbines=5001", "5,000"
    yield f"evaluate {file('too_many.yaml', with_classes(201))}", "200"

    weather = omjax.generate_weather(years=200).round(2)
    weather.to_csv(folder / "long.csv")
    pd.concat([weather, weather[-9000:].shift(9000, freq="h")]).to_csv(folder / "too_long.csv")
    yield "evaluate owez --weather long.csv", ""
    yield "evaluate owez --weather too_long.csv", "200 years"
    with (folder / "huge.csv").open("wb") as huge:
        huge.truncate(2_200_000_000)
    with gzip.open(folder / "huge.csv.gz", "wb", 1) as packed:
        packed.writelines(b"2020-01-01 00:00,1.0\n" * 1_000_000 for _ in range(105))
    yield from ((f"weather {name}", "2 GB") for name in ("huge.csv", "huge.csv.gz"))
    minutes = pd.date_range("2000-01-01", periods=26_000_000, freq="min")
    wide = {"wave_height_m": minutes.hour / 10 + 0.51, "wind_speed_m_s": minutes.day / 3 + 0.1, "note": "a" * 25}
    pd.DataFrame(wide, minutes.rename("time")).to_csv(folder / "nearly_2_GB.csv")
    yield "weather nearly_2_GB.csv", ""

    grid = "--vary site.distance_km=10:60:100000 --vary farm.failure_factor=1:2:{}"
    yield f"sweep owez {grid.format(100_001)} --out runs/", "10,000,000,000"
    call = "import omjax; omjax.sweep(omjax.load('owez'), {{'site.distance_km': (10, 60)}}, samples={})"
    yield f"-c {call.format(22_000_000)}", ""
    yield f"-c {call.format(10**10)}", "4 GB"


def _run(command: str, folder: Path, most_s: float) -> tuple[int, str, float, float]:
    """The status, the messages, the seconds and the peak megabytes. It is killed at either cap."""
    words = command.split(" ", 1) if command.startswith("-c") else ["-m", "omjax.cli", *shlex.split(command)]
    with tempfile.TemporaryFile("w+") as said:
        settings, started, peak = os.environ | {"XDG_CACHE_HOME": str(folder)}, time.perf_counter(), 0.0
        process = psutil.Popen(
            [sys.executable, *words], cwd=folder, env=settings, stdout=subprocess.DEVNULL, stderr=said
        )
        while process.poll() is None:
            peak = max(peak, process.memory_info().rss / 1e6)
            if peak > _MOST_MB or time.perf_counter() - started > most_s:
                process.kill()
            time.sleep(0.02)
        said.seek(0)
        return process.returncode, said.read(), time.perf_counter() - started, peak


def main() -> None:
    failed = 0
    with tempfile.TemporaryDirectory() as name:
        for command, refusal in _trials(Path(name)):
            if not all(word in command for word in sys.argv[1:]):
                continue
            status, said, seconds, peak = _run(command, Path(name), _PAST_S if refusal else _WITHIN_S)
            holds = refusal in said and (status == 2 or "InputError" in said) if refusal else status == 0
            outcome = ("refused" if refusal else "ran") if holds else f"FAILED with status {status}: {said[-300:]}"
            print(f"{seconds:4.0f} s {peak:6,.0f} MB  {command[:100]}: {outcome}", flush=True)
            failed += not holds
    sys.exit(f"{failed} failed." if failed else 0)


if __name__ == "__main__":
    main()
