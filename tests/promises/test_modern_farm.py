"""The files in modern_farm/ have the keys of layouts, ships, tows and prices. They never change, and always open."""

import json
from pathlib import Path

import pytest

import omjax

STORED = Path(__file__).with_name("modern_farm")

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")


def names_of(farm):
    life = omjax.history(farm)
    tables = {"cashflow": omjax.cashflow(farm), "map": omjax.turbine_map(farm), "jobs": life.jobs, "tows": life.tows}
    return {"metrics": list(omjax.evaluate(farm).index)} | {name: list(table) for name, table in tables.items()}


def test_its_tables_are_read_and_it_saves_again(tmp_path):
    farm = omjax.load(STORED / "farm.yaml")
    assert farm.farm.layout.names == ("OSS", "A1", "A2", "A3", "B1") and farm.farm.layout.feeds[1:] == (0, 1, 2, 0)
    assert farm.finance.price_by_year == ((1, 90), (2, 85))
    farm.save(tmp_path / "again.yaml")
    assert omjax.load(tmp_path / "again.yaml") == farm


def test_its_hourly_prices_are_read():
    """They run from 40 to 63 in each day, and this farm's output never changes."""
    prices = {"price_per_mwh": 0, "price_by_hour": STORED / "hourly_prices.csv"}
    farm = omjax.load(STORED / "farm.yaml").replace({"finance": prices, "farm.capacity_factor": 0.5})
    years = omjax.cashflow(farm).loc[1:]
    assert (years["revenue"] / years["energy_mwh"]).to_numpy() == pytest.approx(51.5, rel=0.002)


def test_every_metric_and_column_keeps_its_name():
    found = names_of(omjax.load(STORED / "farm.yaml"))
    for table, names in json.loads((STORED / "names.json").read_text()).items():
        assert not set(names) - set(found[table])
