"""Pictures of a weather series and of its windows."""

import math
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.ticker import PercentFormatter

from omjax.errors import InputError
from omjax.report.labels import describe_limits
from omjax.report.pictures import picture
from omjax.report.targets import check_panels
from omjax.weather.limits import LIMITED
from omjax.weather.quantities import QUANTITIES, WAVE_HEIGHT, WIND_SPEED
from omjax.weather.record import Record
from omjax.weather.runs import runs
from omjax.weather.seasons import MONTHS
from omjax.weather.storms import above

_COLOURS = {WAVE_HEIGHT: "#0072B2", WIND_SPEED: "#009E73"}
_FIT = "#D55E00"


def plot_weather(record: Record, summary: dict[str, Any], path: Path) -> None:
    """The series with its gaps, and below it whichever of months, access, storms and wind it can show."""
    keys = [key for key in _COLOURS if key in record.hours]
    wanted = ((_months, True), (_access, summary["access"]), (_storms, summary["storms"]), (_wind, summary["wind"]))
    panels = [draw for draw, possible in wanted if possible]
    with picture(path, (13, 3.6 + 2 * len(keys))) as figure:
        figure.suptitle(Path(record.name).name)
        top, bottom = figure.subfigures(2, squeeze=False, height_ratios=[2 * len(keys), 3.4])[:, 0]
        for axes, key in zip(top.subplots(len(keys), sharex=True, squeeze=False)[:, 0], keys, strict=True):
            _series(axes, record, key)
        for axes, draw in zip(bottom.subplots(1, len(panels), squeeze=False)[0], panels, strict=True):
            draw(axes, record, summary)
            axes.grid(alpha=0.3)


def _label(key: str) -> str:
    return f"{QUANTITIES[key].label} ({QUANTITIES[key].unit})"


def _series(axes: Axes, record: Record, key: str) -> None:
    times, values = record.times.tz_convert(None).to_numpy(), record.values(key)
    axes.plot(times, values, color=_COLOURS[key], linewidth=0.5, rasterized=True)
    starts, lengths = runs(np.isnan(values))
    if len(starts):
        gaps = list(zip(times[starts], lengths.astype("timedelta64[h]"), strict=True))
        axes.broken_barh(gaps, (0, 1), transform=axes.get_xaxis_transform(), color="0.8", label="missing")
        axes.legend(loc="upper right")
    axes.xaxis.set_major_locator(locator := AutoDateLocator())  # type: ignore[no-untyped-call]
    axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
    axes.set(ylabel=_label(key), ylim=(0, None))
    axes.margins(x=0)


def _months(axes: Axes, record: Record, summary: dict[str, Any]) -> None:
    key = WAVE_HEIGHT if WAVE_HEIGHT in record.hours else WIND_SPEED
    known = [row for row in summary["months"] if row[key] is not None]
    axes.bar([row["month"] for row in known], [row[key] for row in known], color=_COLOURS[key])
    axes.set_xticks(range(1, 13), [name[0] for name in MONTHS])
    axes.set(title="Monthly mean", ylabel=_label(key), xlim=(0.3, 12.7))


def _access(axes: Axes, record: Record, summary: dict[str, Any]) -> None:
    waves = np.sort(record.hours[WAVE_HEIGHT].dropna().to_numpy())
    limits = np.linspace(0, max(waves[int(0.995 * len(waves))], 0.5), 200)
    axes.plot(limits, np.searchsorted(waves, limits, side="right") / len(waves), color=_COLOURS[WAVE_HEIGHT])
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.set(title="Access", xlabel="wave limit (m)", ylabel="share of the time", xlim=(0, None), ylim=(0, 1))


def _storms(axes: Axes, record: Record, summary: dict[str, Any]) -> None:
    fit = summary["storms"]
    lengths = np.sort(runs(above(record.values(WAVE_HEIGHT), fit["wave_height_m"]))[1])
    hours = np.linspace(0, lengths[-1], 200)
    axes.step(lengths, 1 - np.arange(len(lengths)) / len(lengths), color=_COLOURS[WAVE_HEIGHT], label="measured")
    axes.plot(hours, np.exp(-((hours / fit["weibull_scale_h"]) ** fit["weibull_shape"])), color=_FIT, label="Weibull")
    axes.set(title=f"Storms above {fit['wave_height_m']:g} m", xlabel="length (h)", ylabel="share at least as long")
    axes.set(yscale="log", ylim=(0.5 / len(lengths), 1.1))
    axes.yaxis.set_major_formatter(lambda share, _: f"{100 * share:g}%")
    axes.yaxis.set_minor_formatter("")
    axes.legend()


def _wind(axes: Axes, record: Record, summary: dict[str, Any]) -> None:
    speeds = record.measured(WIND_SPEED).dropna().to_numpy()
    scale, shape = summary["wind"]["weibull_scale_m_s"], summary["wind"]["weibull_shape"]
    axes.hist(
        speeds, np.arange(speeds.max() + 1.0).tolist(), density=True, color=_COLOURS[WIND_SPEED], label="measured"
    )
    ratio = np.linspace(0.1, speeds.max() + 1, 200) / scale
    axes.plot(
        ratio * scale, shape / scale * ratio ** (shape - 1) * np.exp(-(ratio**shape)), color=_FIT, label="Weibull"
    )
    height = f" at {record.wind_height_m:g} m" if record.wind_height_m else ""
    axes.set(title=f"Wind{height}", xlabel=_label(WIND_SPEED), ylabel="share in 1 m/s")
    axes.legend()


def plot_windows(by_month: pd.DataFrame, path: Path) -> None:
    """A heat map of the share of time waiting, by month and window length, for each set of limits."""
    if by_month.empty or not set(by_month["season"]) <= set(MONTHS):
        raise InputError("plot: windows are drawn by month. Give a table from weather_windows with seasons=12.")
    groups = list(by_month.groupby([column for column in by_month.columns if column in LIMITED], sort=False))
    check_panels(len(groups))
    columns = math.ceil(math.sqrt(len(groups)))
    rows, lengths = math.ceil(len(groups) / columns), sorted(set(by_month["window_h"]))
    height = max(2.0, min(0.32 * len(lengths) + 1, 5))
    with picture(path, (5 * columns + 1.5, height * rows + 0.6)) as figure:
        figure.suptitle(f"{Path(by_month.attrs.get('weather', 'Weather')).name}: share of time waiting for a window")
        panels = figure.subplots(rows, columns, squeeze=False).ravel()
        for axes, (_, table) in zip(panels, groups, strict=False):
            shares = table.pivot(index="window_h", columns="season", values="waiting_share").reindex(columns=MONTHS)
            image = axes.imshow(shares, cmap="viridis_r", vmin=0, vmax=1, aspect="auto", origin="lower")
            for (row, month), share in np.ndenumerate(shares.to_numpy() if len(lengths) <= 16 else []):
                colour, text = "white" if share > 0.5 else "black", "" if np.isnan(share) else f"{100 * share:.0f}"
                axes.text(month, row, text, ha="center", va="center", fontsize=8, color=colour)
            ticks = range(0, len(lengths), math.ceil(len(lengths) / 16))
            axes.set_xticks(range(12), MONTHS, fontsize=8)
            axes.set_yticks(ticks, [str(lengths[tick]) for tick in ticks])
            axes.set_ylabel("window (h)")
            axes.set_title(describe_limits(table.iloc[0].to_dict()), fontsize=10, wrap=True)
        for axes in panels[len(groups) :]:
            axes.set_visible(False)
        figure.colorbar(image, ax=list(panels), format=PercentFormatter(1), aspect=20 * rows)
