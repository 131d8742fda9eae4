import jax
import pytest
from hypothesis import given
from hypothesis import strategies as st

import omjax
from omjax.examples import example_files

TEXT = example_files()["owez"].read_text(encoding="utf-8")


def line_of(fragment, text=TEXT):
    return text[: text.index(fragment)].count("\n") + 1


@pytest.fixture
def problems(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def load(text):
        (tmp_path / "farm.yaml").write_bytes(text if isinstance(text, bytes) else text.encode())
        with pytest.raises(omjax.InputError) as error:
            omjax.load("farm.yaml")
        return error.value.problems

    return load


def test_both_examples_load(owez):
    dinwoodie = omjax.load("dinwoodie")
    assert (owez.farm.turbines, owez.failures["lifting"].repair_h, owez.stock.parts["blade"].price) == (36, 95, 1e5)
    assert (dinwoodie.model, dinwoodie.vessels["heavy_lift"].round_the_clock) == ("backlog", True)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("repair_h: 95", "repiar_h: 95", 'failures.lifting.repiar_h: there is no such key. Did you mean "repair_h"?'),
        ("mtbf_h: 6100", "mtbf: 6100", 'failures.diagnosis.mtbf: there is no such key. Did you mean "mtbf_h"?'),
        ("rate_per_year: 0,", "rate_per_year: -2,", "failures.proactive.rate_per_year: -2 is negative. It must be"),
        ("availability: 0.999", "availability: 99.9", "For 99.9%, write 0.999."),
        ("availability: 0.999", "availability: 99.9%", "stock.availability: write a share, not a percentage: 0.999"),
        ("vessel: boat", "vessel: baot", 'failures.diagnosis.vessel: there is no vessel "baot". Did you mean "boat"?'),
        ("shift_h: 12", "shift_h: 1.5", 'crew.shift_h: a shift of 1.5 h is too short for the voyage: "boat" takes 1.5'),
        ("shifts_per_day: 1", "shifts_per_day: 3", "3 shifts of 12 h do not fit in a day"),
        ("turbines: 36", "turbines: 5001", "5001 is past the limit. It must be a whole number from 1 to 5,000."),
        ("turbines: 36", "turbines: 3.5", "3.5 is not a whole number"),
        ("turbines: 36", "turbines: yes", 'expected a number, but found "yes"'),
        ("turbines: 36", "turbines: .nan", "expected a number"),
        ("life_years: 20", "life_years:", "farm.life_years: expected a number, but found nothing"),
        ("distance_km: 15", "distance_km: 15 km", "write the number alone"),
        ("distance_km: 15", "distance_km: 1,5", "Write decimals with a point"),
        ("fraction: 0.6", "fraction: 0,6", "a comma ends a value"),
        ("hire: on_request", "hire: on request", 'Did you mean "on_request"?'),
        ("format: 1", "format: 2", 'reads format 1, not "2"'),
        ("  shift_h: 12", "\tshift_h: 12", "tab"),
        ("  blade:", "  blade.tip:", "cannot be a name"),
    ],
)
def test_a_mistake_gets_one_message_with_its_file_line_and_remedy(problems, old, new, message):
    (problem,) = problems(TEXT.replace(old, new, 1))
    assert problem.startswith(f"farm.yaml:{line_of(old)}  ")
    assert message in problem


def test_a_duplicate_key_names_both_lines(problems):
    first = line_of("turbines: 36")
    assert problems(TEXT.replace("turbines: 36", "turbines: 36\n  turbines: 40")) == (
        f'farm.yaml:{first + 1}  farm.turbines: "turbines" is given twice, first on line {first}. Keep one.',
    )


def test_all_problems_come_at_once_in_the_order_of_the_file(problems):
    mistakes = {
        "life_years": "lifetime_years",
        "distance_km: 15": "distance_km: 500",
        "mtbf_h: 14600": "mtbf_h: 14600, rate_per_year: 1",
        "backup: helicopter": "backup: heli",
        "0.0732": "7.32",
    }
    text = TEXT
    for old, new in mistakes.items():
        text = text.replace(old, new, 1)
    assert [problem.split()[1] for problem in problems(text)] == [
        "farm.lifetime_years:",
        "crew.shift_h:",
        "failures.lifting:",
        "failures.diagnosis.backup:",
        "finance.discount_rate:",
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        ("# nothing\n", "the file is empty"),
        ("- a\n- b", 'expected "key: value" lines'),
        ("a: [1,\nb: 2", "not valid YAML"),
        ("format: 1\n---\nformat: 1", "a second document"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not a text file"),
        ("#" * 1_000_001, "limit of 1 MB"),
        ("a: " + "[" * 5000, "limit of 20 deep"),
        ("a: &a [*a]", "no complete &a"),
        ("k0: &k0 x\n" + "".join(f"k{i + 1}: &k{i + 1} [{f'*k{i},' * 10}]\n" for i in range(9)), "100,000 nodes"),
        ("format: 1\nfailures:\n" + "".join(f"  f{i}: {{}}\n" for i in range(201)), "limit of 200"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_file_that_is_no_scenario_is_refused_with_the_reason(problems, text, message):
    assert message in problems(text)[0]


def test_a_missing_file_suggests_an_example():
    with pytest.raises(omjax.InputError, match=r'no such file or example\. Did you mean "owez"'):
        omjax.load("owes")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_any_encoding_and_line_end_gives_the_same_scenario(tmp_path, owez, encoding, line_end):
    text = TEXT.replace("name: Egmond aan Zee", "name: Rødsand €").replace("\n", line_end)
    (tmp_path / "farm.yaml").write_bytes(text.encode(encoding))
    assert omjax.load(tmp_path / "farm.yaml") == owez.replace({"name": "Rødsand €"})


def test_numbers_and_aliases_as_people_write_them(tmp_path, owez):
    text = TEXT.replace("cost_per_year: 100000", "cost_per_year: 1e5").replace("200000000", "200_000_000")
    text = text.replace("efficiency: 0.8 ", 'efficiency: "0.8" ').replace("gearbox: {", "gearbox: &gearbox {")
    start = text.index("generator: {")
    text = text[:start] + "generator: {<<: *gearbox, price: 100000}" + text[text.index("\n", start) :]
    (tmp_path / "farm.yaml").write_text(text)
    assert omjax.load(tmp_path / "farm.yaml") == owez


@pytest.mark.parametrize(
    "table", ["wind_speed_m_s,power_kw\n4,0\n12.5,3000\n", "V90\nPower (MW);Wind speed (m/s);Ct\n3;12,5;0,4\n0;4;0,8\n"]
)
def test_a_power_curve_file_is_found_beside_the_scenario_and_survives_saving_elsewhere(tmp_path, table):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/curve.csv").write_text(table)
    (tmp_path / "in/farm.yaml").write_text("format: 1\nfarm: {turbines: 2, power_curve: curve.csv} # mine")
    omjax.load(tmp_path / "in/farm.yaml").save(tmp_path / "copy.yaml")
    assert omjax.load(tmp_path / "copy.yaml").farm.power_curve == ((4, 0), (12.5, 3000))
    assert "# mine" in (tmp_path / "copy.yaml").read_text()


@given(
    start=st.integers(0, len(TEXT)), removed=st.integers(0, 40), added=st.text(":-{}[],&*!#'\" \n1e.a~<?", max_size=4)
)
def test_any_damage_gives_a_scenario_or_an_input_error(tmp_path_factory, start, removed, added):
    path = tmp_path_factory.getbasetemp() / "damaged.yaml"
    path.write_text(TEXT[:start] + added + TEXT[start + removed :])
    try:
        outcome = omjax.load(path)
    except omjax.InputError as error:
        outcome = error
    assert isinstance(outcome, omjax.Scenario) or str(outcome).startswith(str(path))


def test_numbers_are_the_leaves_and_order_survives(owez):
    doubled = jax.tree.map(lambda number: 2 * number, owez)
    assert (doubled.farm.turbines, doubled.vessels["boat"].day_rate, doubled.name) == (72, 4000, owez.name)
    assert list(doubled.vessels) == ["boat", "jack_up", "helicopter"]
