import pytest

import omjax
from omjax.examples import example_files

TEXT = example_files()["owez"].read_text(encoding="utf-8")
GEARBOX = "gearbox: {used_by: {lifting: 0.3},"


@pytest.mark.parametrize(
    ("written", "part", "said"),
    [
        ("used_by: {liftng: 0.3},", "gearbox", 'no class of failure "liftng". Did you mean "lifting"?'),
        ("used_by: {lifting: 30},", "gearbox", "For 30%, write 0.3."),
        ("used_by: {lifting: 0.5},", "blade", "add up to 1.2 (gearbox 0.5, generator 0.3, blade 0.4)"),
        ("used_by: lifting,", "gearbox", "expected classes of failure with their shares"),
        ("used_by: {lifting: 0.3}, level: 2, reorder_point: 2,", "gearbox", "Raise the level to 3 or more"),
        ("used_by: {lifting: 0.3}, reorder_point: 2,", "gearbox", 'this needs "level" too'),
        ("used_by: {lifting: 0.3}, mtbf_h: 9000,", "gearbox", "not both"),
        ("", "gearbox", 'give "used_by"'),
    ],
)
def test_a_bad_part_is_named_with_its_file_its_line_and_the_fix(tmp_path, written, part, said):
    (file := tmp_path / "farm.yaml").write_text(TEXT.replace(GEARBOX, f"gearbox: {{{written}"), encoding="utf-8")
    line = next(number for number, text in enumerate(TEXT.splitlines(), 1) if text.startswith(f"    {part}:"))
    with pytest.raises(omjax.InputError) as raised:
        omjax.load(file)
    (problem,) = raised.value.problems
    assert f"farm.yaml:{line}" in problem and f"stock.parts.{part}" in problem and said in problem


def test_a_sweep_keeps_the_reorder_point_below_the_level(owez):
    farm = owez.replace({"stock.parts.blade.level": 4})
    with pytest.raises(omjax.InputError, match="reorder_point=4, 4 is not below the level"):
        omjax.sweep(farm, {"stock.parts.blade.reorder_point": [2, 4]})


def test_a_rate_and_used_by_displace_each_other(owez, tmp_path):
    own = owez.replace({"stock.parts.gearbox.mtbf_h": 48670})
    assert own.stock.parts["gearbox"].used_by is None
    back = own.replace({"stock.parts.gearbox.used_by": {"lifting": 0.3}})
    assert back == owez
    own.save(tmp_path / "farm.yaml")
    assert omjax.load(tmp_path / "farm.yaml") == own


def test_a_class_that_is_removed_needs_no_part(owez, tmp_path):
    farm = owez.replace({"failures.lifting": None})
    assert [part.used_by for part in farm.stock.parts.values()][2:4] == [(), (("minor", 0.0714),)]
    farm.save(tmp_path / "farm.yaml")
    assert omjax.load(tmp_path / "farm.yaml") == farm
    with pytest.raises(omjax.InputError, match='no class of failure "lifting"'):
        owez.replace({"failures.lifting": None, "stock.parts.gearbox.used_by": {"lifting": 0.2}})
