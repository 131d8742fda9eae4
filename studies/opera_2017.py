"""The three groupings of OPERA deliverable D6.2, beside the operations model.

J. Lopez-Mendia et al., Operational model for offshore operation of wave energy converters, 2017, Table 5.
All inputs are those of the `opera` example. docs/validation.md explains the differences.
"""

import warnings

import pandas as pd

import omjax

FARM = omjax.load("opera")
PUBLISHED = {"series": 77.09, "sequence": 67.07, "parallel": 70.66}
HIRES = {"by the day": 24, "by the hour": 0}
SIZES = [2, 3, 4, 8, 72]


def life_costs(grouping: str) -> pd.DataFrame:
    """Opex over the farm's life in millions, for each way of hiring and each size of group."""
    periods = [f"vessels.{name}.charter_h" for name in FARM.vessels]
    cases = pd.MultiIndex.from_product([HIRES, SIZES], names=["hire", "size"])
    designs = pd.DataFrame(
        {"operations.group_size": size, **dict.fromkeys(periods, HIRES[hire])} for hire, size in cases
    )
    table = omjax.sweep(FARM.replace({"operations.grouping": grouping}), designs, metrics="opex", precision="double")
    return (table["opex"] * FARM.farm.life_years / 1e6).set_axis(cases).unstack()


def main() -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    costs = pd.concat({grouping: life_costs(grouping) for grouping in PUBLISHED}, names=["grouping"])
    pairs = pd.concat([pd.Series(PUBLISHED, name="published"), costs[2].unstack()], axis=1)
    print("Opex over 25 years in EUR million, with planned work in pairs", pairs.round(2), sep="\n")
    for name, column in pairs.items():
        savings = ", ".join(
            f"{grouping} {1 - cost / column['series']:.1%}" for grouping, cost in column.sort_values().items()
        )
        print(f"Saved, {name}: {savings}")
    print("\nThe same by the size of the group", costs.round(2), sep="\n")

    metrics = omjax.evaluate(FARM.replace({"simulation.histories": 10_000}))
    print("\nExpected values beside the mean of 10,000 histories")
    for name in ("preventive_per_year", "corrective_per_year", "availability", "opex", "fuel_litres"):
        drawn, error, deviation = (metrics[f"{statistic}.{name}"] for statistic in ("drawn", "standard_error", "sd"))
        print(f"{name:20} {metrics[name]:14,.5f} {drawn:14,.5f} ± {error:,.5f}, deviation {deviation:,.4f}")
    by_kind = metrics["downtime_h.service"], 8760 * (1 - metrics["availability"]) - metrics["downtime_h.service"]
    print("Hours lost in a device-year: {:.0f} to preventive and {:.0f} to corrective work".format(*by_kind))

    totals = metrics.filter(regex=r"^by_subsystem\.")
    totals.index = pd.MultiIndex.from_tuples(tuple(name.split(".")[:0:-1]) for name in totals.index)
    print("\nA year, by subsystem", totals.unstack().round(1).to_string(), sep="\n")
    calendar = omjax.calendar(FARM)
    print(f"\nOne life has {len(calendar):,} operations. Its first:", calendar.head().round(1).to_string(), sep="\n")


if __name__ == "__main__":
    main()
