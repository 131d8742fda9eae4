"""An emulator beside the simulation, on the fresh designs that it was checked on."""

from pathlib import Path

import numpy as np
from matplotlib.ticker import EngFormatter, MaxNLocator, PercentFormatter

from omjax.models.emulator import Emulator
from omjax.report.labels import format_error, metric_unit, with_unit
from omjax.report.pictures import COLOURS, picture


def plot_emulator(emulator: Emulator, path: Path) -> None:
    """A panel for each main metric: each design's gap, with the noise of its check, and the stated error."""
    accuracy, origin = emulator._accuracy, emulator._origin
    working = np.array(accuracy.points["availability"])[:, 0] > emulator.above
    above = f" above {emulator.above:.0%} availability" if emulator.above else ""
    with picture(path, (12, 4.8)) as figure:
        for axes, (name, points) in zip(figure.subplots(1, len(accuracy.points)), accuracy.points.items(), strict=True):
            (simulated, noise, emulated), error = np.array(points).T, accuracy.errors[name]
            factor = 1.0 if name != "availability" and not error.relative else 100.0
            unit = factor / simulated if error.relative else np.full(len(simulated), factor)
            band = {"color": COLOURS[0], "alpha": 0.15, "label": f"nine true errors in ten{above}"}
            axes.axhspan(-factor * error.error, factor * error.error, **band)
            kinds = (working, COLOURS[0], "a design, ± two standard errors"), (~working, "0.55", "a design below that")
            for chosen, colour, label in (kind for kind in kinds if kind[0].any()):
                gaps, reach = ((emulated - simulated) * unit)[chosen], (2 * noise * unit)[chosen]
                axes.errorbar(simulated[chosen], gaps, reach, fmt=".", color=colour, elinewidth=0.4, label=label)
            axes.axhline(0, color="black", linewidth=0.6)
            axes.xaxis.set_major_locator(MaxNLocator(5))
            axes.xaxis.set_major_formatter(PercentFormatter(1, 0) if name == "availability" else EngFormatter())
            gap_unit = "%" if error.relative else "points" if name == "availability" else origin.currency
            axes.set_xlabel(with_unit(f"simulated {name}", metric_unit(name, origin.currency)))
            axes.set_ylabel(with_unit("emulated less simulated", gap_unit))
            axes.set_title(f"{name}: within {format_error(name, error.error, error.relative)}")
        figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
        figure.suptitle(": ".join(filter(None, [origin.name, "the emulator on fresh designs and seeds"])), wrap=True)
