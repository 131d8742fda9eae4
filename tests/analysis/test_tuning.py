from pathlib import Path

import jax
import numpy as np
import pytest

import omjax
from omjax.analysis.box import Box
from omjax.analysis.tuning.descent import compile_descent
from omjax.analysis.tuning.goal import parse_goal
from omjax.engine.domain import ranges_of
from omjax.models import case_of
from omjax.models.model import Effort, Gradient

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

STOCK = {"stock.interval_h": (24, 8760), "stock.availability": (0.5, 0.9999)}
CREW = {"crew.technicians": (6, 18), "vessels.boat.count": (1, 3)}


def grid(scenario, bounds, points):
    axes = {
        p: range(low, high + 1) if p in CREW else np.linspace(low, high, points) for p, (low, high) in bounds.items()
    }
    return omjax.sweep(scenario, axes, precision="double", metrics=["lcoe", "opex", "availability"])


@pytest.mark.parametrize("bounds", [STOCK, STOCK | CREW], ids=["stock", "stock and crew"])
def test_tuning_is_as_good_as_a_fine_grid_and_reports_the_exact_model(owez, bounds):
    best = omjax.tune(owez, bounds, minimize="lcoe")
    assert best.metrics.lcoe <= grid(owez, bounds, 200).lcoe.min() * (1 + 1e-6)
    assert best.scenario == owez.replace(best.values)
    np.testing.assert_allclose(best.metrics, omjax.evaluate(best.scenario), rtol=1e-11)
    np.testing.assert_allclose(best.start_metrics, omjax.evaluate(owez), rtol=1e-11)
    assert best.history.lcoe.is_monotonic_decreasing
    assert best.history.lcoe.iloc[-1] == pytest.approx(best.metrics.lcoe, rel=1e-12)


def test_a_requirement_binds(owez):
    farm = owez.replace({"stock": None})
    bounds = {"crew.technicians": (6, 18), "vessels.jack_up.mobilisation_h": (0, 600)}
    best = omjax.tune(farm, bounds, minimize="opex", require="availability>=0.93")
    table = grid(farm, bounds, 600)
    assert table.availability[table.opex.idxmin()] < 0.93 <= best.metrics.availability
    assert best.feasible
    assert best.metrics.opex <= table.opex[table.availability >= 0.93].min()


def test_it_says_when_it_ends_on_a_bound_and_when_nothing_is_feasible(owez):
    with pytest.warns(omjax.Notice) as notices:
        best = omjax.tune(
            owez.replace({"stock": None}),
            {"failures.proactive.mtbf_h": (1e4, 1e6), "finance.capex": (0, 1e9)},
            maximize="energy_mwh",
            require=["availability>0.99"],
        )
    assert best.values == {"failures.proactive.mtbf_h": 1e6, "finance.capex": 2e8}
    assert (best.feasible, best.on_bounds) == (False, {"failures.proactive.mtbf_h": "upper"})
    assert best.start_values["failures.proactive.mtbf_h"] is None
    assert [str(notice.message)[:30] for notice in notices] == [
        "No feasible design was found w",
        "failures.proactive.mtbf_h ende",
    ]


def test_descent_alone_reaches_the_constrained_optimum_of_the_relaxed_model():
    owez = omjax.load(Path(__file__).parents[1] / "promises/format_1/wind.yaml")
    box = Box(STOCK, ranges_of(owez, list(STOCK)))
    goal = parse_goal("lcoe", None, "cost.stock_orders<=50000", ["lcoe", "cost.stock_orders"])
    descend = compile_descent(case_of(owez), box, goal, np.array([[0.1, 0.1], [0.9, 0.9]]), 400)
    ends = descend({"lcoe": 1.0, "cost.stock_orders": 5e4})[-1]
    mesh = np.stack(np.meshgrid(*[np.linspace(0, 1, 150)] * 2), axis=-1).reshape(-1, 2)
    with jax.enable_x64(True):
        values = dict(zip(STOCK, box.relaxed(np.vstack([ends, mesh])).T, strict=True))
        metrics = jax.tree.map(np.asarray, jax.vmap(omjax.function(owez, relaxed=True))(values))
    allowed = metrics["cost.stock_orders"][2:] <= 5e4
    assert metrics["cost.stock_orders"][:2] == pytest.approx(5e4, rel=1e-3)
    assert (metrics["lcoe"][:2] <= metrics["lcoe"][2:][allowed].min() * (1 + 1e-6)).all()


@pytest.mark.parametrize(
    ("bounds", "options", "message"),
    [
        (STOCK, {}, "either to minimize or to maximize"),
        (STOCK, {"minimize": "lcoes"}, 'Did you mean "lcoe"'),
        (STOCK, {"minimize": "lcoe", "require": "availability"}, "put it in quotes"),
        (STOCK, {"minimize": "lcoe", "require": "availability>=95"}, "write 0.95"),
        ({"stock.availability": (0.5, 1.5)}, {"minimize": "lcoe"}, "1.5 is out of range"),
        ({"crew.technicians": (9, 3)}, {"minimize": "lcoe"}, "reversed"),
        ({"crew.technicians": [3, 6, 9]}, {"minimize": "lcoe"}, "a lower and an upper bound"),
        ({"site.distance_km": (1, 500)}, {"minimize": "lcoe"}, "at site.distance_km=500, a shift"),
    ],
)
def test_a_bad_request_is_refused(owez, bounds, options, message):
    with pytest.raises(omjax.InputError, match=message):
        omjax.tune(owez, bounds, **options)


@pytest.mark.parametrize(("compiling", "is_differentiated"), [(0, True), (1e6, False)])
def test_a_loop_is_differentiated_where_that_repays_its_compilation(formula, compiling, is_differentiated):
    traced = []

    @jax.custom_jvp
    def bowl(x, y):
        return (x - 3) ** 2 + (y - 7) ** 2 + 1

    @bowl.defjvp
    def _(point, change):
        traced.append(point)
        return bowl(*point), 2 * (point[0] - 3) * change[0] + 2 * (point[1] - 7) * change[1]

    traits = {"gradient": Gradient(by_differences=True, costs=(3, compiling)), "effort": Effort(2, 60, 32, 32, 1, 1)}
    farm = formula(lambda x, y, z, n: {"f": bowl(x, y)}, **traits)
    history = omjax.tune(farm, {"finance.capex": (0, 10), "finance.decommissioning": (0, 10)}, minimize="f").history
    assert history["f"][history["stage"] == "descent"].iloc[-1] < 1.01
    assert bool(traced) == is_differentiated
