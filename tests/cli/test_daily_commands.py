import re

SMALL = (
    "dinwoodie --set farm.life_years=2 --set simulation.histories=16 --set failures.major=null "
    "--set failures.replacement=null --set vessels.field_support=null --set vessels.heavy_lift=null"
)


def test_evaluate_prints_the_spreads_and_the_years_of_a_simulation(run):
    printed = run(f"evaluate {SMALL} --model simulation").stdout
    mean, _, low, middle, high, _ = map(float, re.findall(r"([\d.]+)%", re.search(r"(?m)^availability.*", printed)[0]))
    assert low < middle < high and low < mean < high
    assert all(word in printed for word in ("synthetic North Sea", "Service done", "Vessel use", "Year", "Month"))


def test_backlog_is_verified_unless_told_not_to_and_only_a_real_gain_is_confirmed(run):
    tuning = f"tune {SMALL} --minimize total_cost --starts 1 --steps 2 --vary vessels.ctv.wave_limit_m="
    assert "The gain is confirmed" in run(f"{tuning}1:2.5").stdout
    assert "The gain is not confirmed" in run(f"{tuning}1:1.5 --verify").stdout
    assert "The gain is" not in run(f"{tuning}1:1.5 --no-verify").stdout
