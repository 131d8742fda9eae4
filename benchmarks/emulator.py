"""A sweep through an emulator, beside one history of the simulation and a sweep of a closed formula."""

import functools
import warnings

import omjax
from benchmarks.timing import in_turns
from studies.emulator_error import BOUNDS

_DESIGNS, _HISTORIES = 4_000_000, 256
_HEADLINES = ["availability", "total_cost", "lcoe"]


def main() -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    farm = omjax.load("dinwoodie").replace({"simulation.histories": _HISTORIES})
    # Its speed does not depend on how well it is trained.
    emulator = omjax.emulate(farm, BOUNDS, histories=1000)
    sweep = functools.partial(omjax.sweep, farm, BOUNDS, samples=_DESIGNS)
    runs = {
        "emulator, three metrics": functools.partial(sweep, metrics=_HEADLINES, emulator=emulator),
        "emulator, every metric": functools.partial(sweep, emulator=emulator),
        "storm-cycle, three metrics": functools.partial(sweep, metrics=_HEADLINES, model="storm-cycle"),
        "simulation": functools.partial(omjax.evaluate, farm, model="simulation"),
    }
    in_turns(runs, 1)
    taken = in_turns(runs, 5)
    history_s = taken.pop("simulation") / _HISTORIES
    print(f"One simulated history: {1000 * history_s:.1f} ms")
    for name, seconds in taken.items():
        rate = _DESIGNS / seconds
        print(f"{name}: {rate / 1e6:.2f} million designs a second, {rate * history_s:,.0f} times one history")


if __name__ == "__main__":
    main()
