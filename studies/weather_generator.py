"""The weather generator beside the long real series that it is fitted to: python -m studies.weather_generator"""

import warnings

import numpy as np
import pandas as pd

import omjax
from studies.long_series import SITES, read_site

LIMITS_M = (1.0, 1.5, 2.0)
YEARS = 100


def mean_spell_h(flags: "pd.Series[bool]") -> float:
    """The mean length of an unbroken stretch in which the flag is set."""
    return float(flags.sum() / (flags & ~flags.shift(fill_value=False)).sum())


def by_limit(real: pd.DataFrame, made: pd.DataFrame) -> pd.DataFrame:
    """Access and the lengths of storms and calms, in the real series and in the synthetic one."""
    rows = {}
    for limit_m in LIMITS_M:
        ours, theirs = (frame["wave_height_m"] > limit_m for frame in (made, real))
        rows[limit_m] = {
            "access %": 100 * (1 - theirs.mean()),
            "off by, points": 100 * (theirs.mean() - ours.mean()),
            "storm h": mean_spell_h(theirs),
            "storm off by %": 100 * (mean_spell_h(ours) / mean_spell_h(theirs) - 1),
            "calm h": mean_spell_h(~theirs),
            "calm off by %": 100 * (mean_spell_h(~ours) / mean_spell_h(~theirs) - 1),
        }
    table = pd.DataFrame(rows).T
    waits = (omjax.weather_windows(frame, wave_limit_m=LIMITS_M, window_h=12) for frame in (real, made))
    real_h, made_h = (windows["failure_wait_h"].to_numpy() for windows in waits)
    return table.assign(**{"wait for 12 h": real_h, "wait off by %": 100 * (made_h / real_h - 1)})


def overall(real: pd.DataFrame, made: pd.DataFrame) -> dict[str, float]:
    """The seasons, the distributions and the link between wind and waves."""
    real = real[list(made.columns)]
    months = made.groupby(made.index.month).mean() / real.groupby(real.index.month).mean()
    quantiles = made.quantile([0.1, 0.5, 0.9, 0.99]) / real.quantile([0.1, 0.5, 0.9, 0.99])
    return {
        "years": len(real) / 8766,
        "worst monthly mean off by %": 100 * np.abs(months - 1).max().max(),
        "worst quantile off by %": 100 * np.abs(quantiles - 1).max().max(),
        "correlation": real.corr().iloc[0, 1],
        "ours": made.corr().iloc[0, 1],
    }


def main() -> None:
    # One series ends in May, and its last year is left out of the windows.
    warnings.filterwarnings("ignore", ".*left out are", omjax.Notice)
    limits, sites = {}, {}
    for site in SITES:
        real = read_site(site)
        made = omjax.generate_weather(real, years=YEARS)
        limits[site], sites[site] = by_limit(real, made), overall(real, made)
    table = pd.concat(limits, names=["site", "limit m"])
    print(f"The real series, and how far {YEARS} synthetic years are from it\n\n{table.round(1).to_string()}\n")
    print(pd.DataFrame(sites).T.round(2).to_string())
    print(f"\nAccess is within {table['off by, points'].abs().max():.1f} points; the target is 2.")
    print(f"Mean storm length is within {table['storm off by %'].abs().max():.1f}%; the target is 15%.")


if __name__ == "__main__":
    main()
