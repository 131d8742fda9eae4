import re
from pathlib import Path

import pytest

import omjax
from docs import make_pages
from omjax.registry import BUILT_IN

ROOT = Path(__file__).parents[2]


def test_the_generated_pages_are_current():
    assert make_pages.KEYS.read_text(encoding="utf-8") == make_pages.keys_page(), "run: python docs/make_pages.py"
    assert make_pages.METRICS.read_text(encoding="utf-8") == make_pages.metrics_page(), "run: python docs/make_pages.py"


@pytest.mark.parametrize("model", BUILT_IN)
def test_every_metric_is_described(model):
    text = make_pages.METRICS.read_text(encoding="utf-8").partition("## Index")[0]
    for name in make_pages.metrics_of(model):
        group, _, line = name.partition(".")
        assert f"`{line if group in ('cost', 'downtime_h') else group}" in text


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", page.read_text(encoding="utf-8")):
        file = page.parent / target if target else page
        assert file.exists()
        headings = re.findall("^#+ (.*)", file.read_text(encoding="utf-8"), re.MULTILINE) if anchor else [""]
        assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_the_distributions_of_the_manual_load(tmp_path):
    (text,) = re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/analyses.md").read_text(encoding="utf-8"), re.DOTALL)
    (tmp_path / "farm.yaml").write_text((ROOT / "omjax/examples/owez.yaml").read_text(encoding="utf-8") + text)
    assert len(omjax.load(tmp_path / "farm.yaml").uncertainty) == 2


def test_guard_the_smallest_scenario_runs(tmp_path):
    """The band is around omjax's own result, and guards against change."""
    (text,) = re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/scenarios.md").read_text(encoding="utf-8"), re.DOTALL)
    (tmp_path / "farm.yaml").write_text(f"name:\n{text}")
    assert 0.9 < omjax.evaluate(omjax.load(tmp_path / "farm.yaml"))["availability"] < 1
