"""A model whose results change needs a new `revision`, or a half-done sweep would be finished by other rules.

`fingerprints.json` holds what each model gave at its revision. It detects change, and says nothing of what is right.
After raising a revision, record it with:

    python tests/engine/test_fingerprints.py MODEL

A revision that no release has had can be recorded anew, with `--again`.
"""

import argparse
import json
import warnings
from pathlib import Path

import pytest

import omjax
from omjax.models import model_named
from omjax.registry import BUILT_IN

RECORDED = Path(__file__).with_name("fingerprints.json")
FROZEN = Path(__file__).parents[1] / "promises" / "format_1"
OWN_FILES = {"operations": "wave", "condition-monitoring": "monitoring", "blade-inspection": "blades"}
SHORT = {"farm.life_years": 3, "simulation.histories": 16, "vessels.helicopter.count": 1, "crew.technicians": 9}
SPREADS = ("standard_error.", "p10.", "p50.", "p90.")


def fingerprint(model):
    farm = omjax.load(FROZEN / f"{OWN_FILES.get(model, 'wind')}.yaml")
    with warnings.catch_warnings(action="ignore", category=omjax.Notice):
        metrics = omjax.evaluate(farm if model in OWN_FILES else farm.replace(SHORT), model=model)
    kept = (name for name in metrics.index if not name.startswith(SPREADS) or name.endswith(".availability"))
    return {name: float(f"{metrics[name]:.10g}") for name in kept}


@pytest.mark.parametrize("model", BUILT_IN)
def test_guard_results_change_only_with_the_revision(model):
    """The recorded values are omjax's own, and guard against change."""
    recorded = json.loads(RECORDED.read_text()).get(model, {})
    assert recorded.get("revision") == model_named(model).revision, f"record it: python {__file__} {model}"
    found = fingerprint(model)
    assert {name: found.get(name) for name in recorded["metrics"]} == pytest.approx(
        recorded["metrics"], rel=1e-7, abs=1e-7
    ), f"the results of {model} have changed. Raise its revision, and see the top of this file"


def record():
    parser = argparse.ArgumentParser(description="Record the results of models at their present revisions.")
    parser.add_argument("models", nargs="+", choices=list(BUILT_IN))
    parser.add_argument("--again", action="store_true", help="replace the record of a revision that is not released")
    asked, recorded = parser.parse_args(), json.loads(RECORDED.read_text())
    for model in asked.models:
        revision = model_named(model).revision
        if recorded.get(model, {}).get("revision", 0) >= revision and not asked.again:
            parser.error(f"revision {revision} of {model} is recorded already. Raise it, or give --again.")
        recorded[model] = {"revision": revision, "metrics": fingerprint(model)}
    RECORDED.write_text(json.dumps(recorded, indent=1) + "\n")


if __name__ == "__main__":
    record()
