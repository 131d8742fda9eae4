import gc
import os
import shlex

import jax
import pytest
from hypothesis import settings
from hypothesis.internal.conjecture import providers
from typer.testing import CliRunner

import omjax
from docs.make_pages import OWN_EXAMPLES
from omjax.cli import app
from omjax.engine import compiler

# Compiling takes most of the tests' time, so only long loops are optimised, and those lightly. The benchmarks check
# the fully optimised code.
old_emitters = " --xla_cpu_use_fusion_emitters=false" * (jax.__version_info__ < (0, 11))
os.environ.setdefault("XLA_FLAGS", f"--xla_backend_optimization_level=0{old_emitters}")
compiler._LONG_LOOPS["xla_backend_optimization_level"] = 1
# Tracing makes so many objects that collecting them at the usual pace is slow.
gc.set_threshold(200_000)

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=150)
settings.load_profile("seeded")
# Hypothesis also draws the numbers in whatever source is imported, so a seed alone would not fix its examples.
providers._get_local_constants = lambda: providers._local_constants

SLOW_FILES = (
    *("daily", "daily_commands", "properties", "queue_studies", "scale", "queues", "alternatives", "tuning"),
    *(
        "reads",
        "spares",
        "measured_weather",
        "operations",
        "operation_counts",
        "storm_cycle",
        "commands",
        "sweep",
        "components",
    ),
    *("page", "report", "fleet", "schedule", "second_implementations", "known_answers", "using"),
)


def pytest_collection_modifyitems(items):
    """The slow files go first, so that neither worker is left with one at the end."""
    items.sort(key=lambda item: item.path.stem.removeprefix("test_") not in SLOW_FILES)


@pytest.fixture(scope="session")
def owez():
    return omjax.load("owez")


@pytest.fixture(scope="session")
def example_for(owez):
    """A scenario that a model can run."""
    return lambda model: omjax.load(OWN_EXAMPLES[model]) if model in OWN_EXAMPLES else owez


@pytest.fixture(scope="module")
def double():
    with jax.enable_x64(True):
        yield


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def invoke(command, status=0):
        result = CliRunner().invoke(app, shlex.split(command), catch_exceptions=False)
        assert result.exit_code == status, result.stderr
        return result

    return invoke


@pytest.fixture
def compilations():
    names = []

    def note(event, duration, **details):
        if event.endswith("backend_compile_duration") and "run_block" in details["fun_name"]:
            names.append(event)

    jax.monitoring.register_event_duration_secs_listener(note)
    yield names
    jax.monitoring.unregister_event_duration_listener(note)
