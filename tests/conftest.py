import jax
import pytest
from hypothesis import settings

import omjax

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=150)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def owez():
    return omjax.load("owez")


@pytest.fixture(scope="module")
def double():
    with jax.enable_x64(True):
        yield
