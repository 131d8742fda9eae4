"""The whole of `omjax stock`, for 20 parts and for 200: first with no compiled code to reuse, and then repeated."""

import functools
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import omjax
from benchmarks.timing import seconds


def with_parts(copies: int) -> omjax.Scenario:
    """The example `spares`, with each part split into some that share its demand and differ in price and lead time."""
    farm, random, parts = omjax.load("spares"), np.random.default_rng(0), {}
    for name, part in farm.stock.parts.items():
        for copy, share in enumerate(random.dirichlet(np.ones(copies)).tolist()):
            parts[f"{name}_{copy}"] = part.model_dump(exclude_unset=True) | {
                "used_by": {failure: share * whole for failure, whole in part.used_by},
                "price": round(part.price * random.uniform(0.5, 1.5)),
                "lead_time_h": round(part.lead_time_h * random.uniform(0.5, 1.5)),
            }
    return farm.replace({"stock.parts": parts})


def main() -> None:
    for farm, budget in ((omjax.load("spares"), "2e7"), (with_parts(10), "4e7")):
        with tempfile.TemporaryDirectory() as folder:
            farm.save(file := Path(folder) / "farm.yaml")
            settings = os.environ | {"JAX_COMPILATION_CACHE_DIR": folder}
            runs = {"first": [], "repeated": [], "budget": ["--budget", budget]}
            for name, flags in (runs | {"require": ["--require", "availability>=0.93"]}).items():
                words = [sys.executable, "-m", "omjax.cli", "stock", str(file), *flags]
                run = functools.partial(subprocess.run, words, env=settings, capture_output=True, check=True)
                print(f"{len(farm.stock.parts):>3} parts, {name}: {seconds(run):.1f} s", flush=True)


if __name__ == "__main__":
    main()
