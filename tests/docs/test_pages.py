import re
from pathlib import Path

import pytest

import omjax
from docs import make_keys
from omjax.engine.compiled import metric_names
from omjax.models import MODELS, case_of

ROOT = Path(__file__).parents[2]


def test_the_page_of_keys_is_that_of_the_schema():
    assert make_keys.PAGE.read_text(encoding="utf-8") == make_keys.page(), "run: python docs/make_keys.py"


@pytest.mark.filterwarnings("ignore::omjax.Notice")
@pytest.mark.parametrize("model", MODELS)
def test_every_metric_is_described(example_for, model):
    text = (ROOT / "docs/metrics.md").read_text(encoding="utf-8")
    for name in metric_names(case_of(example_for(model), model, "north-sea")):
        group, _, line = name.partition(".")
        assert f"`{line if group in ('cost', 'downtime_h') else group}" in text


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists()


def test_the_distributions_of_the_manual_load(tmp_path):
    (text,) = re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/analyses.md").read_text(encoding="utf-8"), re.DOTALL)
    (tmp_path / "farm.yaml").write_text((ROOT / "omjax/examples/owez.yaml").read_text(encoding="utf-8") + text)
    assert len(omjax.load(tmp_path / "farm.yaml").uncertainty) == 2


def test_the_smallest_scenario_runs(tmp_path):
    (text,) = re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/scenarios.md").read_text(encoding="utf-8"), re.DOTALL)
    (tmp_path / "farm.yaml").write_text(f"name:\n{text}")
    assert 0.9 < omjax.evaluate(omjax.load(tmp_path / "farm.yaml"))["availability"] < 1
