"""What lies behind the page, which needs no browser."""

import contextlib
import json
import socket
from pathlib import Path

import h5py
import pytest
from ruamel.yaml import YAML

import omjax
from omjax.app.session import Session
from omjax.examples import example_files

NAMING_A_FILE = {
    "site.weather": "time,wave_height_m\n2020-01-01,1\n",
    "farm.power_curve": "wind speed,power\n4,0\n25,3000\n",
    "farm.power_matrix": "hs,6,8\n1,10,20\n2,30,40\n",
    "vessels": "name,count\nboat,2\n",
    "operations": "name,duration_h\npaint,2\n",
    "schedule.forecast": "day,wind_speed_m_s\n1,5\n",
}


@pytest.fixture
def session():
    session = Session("owez")
    yield session
    session.close()


@pytest.fixture
def opened(monkeypatch):
    """Every file that is read meanwhile."""
    files, read = [], Path.open
    monkeypatch.setattr(
        Path, "open", lambda path, *args, **keys: files.append(path.resolve()) or read(path, *args, **keys)
    )
    return files


def base(path):
    return example_files()["summer-service" if path.startswith("schedule") else "owez"].read_text()


def naming(path, file, within):
    if within == "an alternative":
        return f"{base(path)}\nalternatives:\n  other: {{{path}: '{file}'}}\n"
    data = YAML(typ="safe").load(base(path))
    section, _, key = path.partition(".")
    return json.dumps(data | {section: data[section] | {key: str(file)} if key else str(file)}, default=str)


@pytest.mark.parametrize("within", ["the scenario", "an alternative"])
@pytest.mark.parametrize("path", NAMING_A_FILE)
def test_an_uploaded_scenario_reaches_no_other_file(session, opened, tmp_path, monkeypatch, path, within):
    (private := tmp_path / "private.csv").write_text(NAMING_A_FILE[path])
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))

    def reaches(scenario):
        return private in opened or str(private) in repr(scenario)

    for file in ("private.csv", "~/private.csv", f"{'../' * 12}{private}", private):
        upload = session.store("farm.yaml", naming(path, file, within).encode())
        opened.clear()
        session.open(upload)
        assert not reaches(session.now)

    unconfined = None
    with contextlib.suppress(omjax.InputError):
        unconfined = omjax.load(upload)
    assert reaches(unconfined)


def test_a_table_that_is_uploaded_is_found_by_its_name(session):
    session.store("curve.csv", NAMING_A_FILE["farm.power_curve"].encode())
    session.change({"farm.power_curve": "data/curve.csv"})
    assert not session.refusal and list(map(tuple, session.now.farm.power_curve)) == [(4, 0), (25, 3000)]


def test_the_name_of_an_upload_leads_nowhere_else(session):
    folder = session.store("a.csv", b"").parent
    assert {session.store(name, b"").parent for name in ("../b.csv", "..\\c.csv", "/d.csv", "..", "")} == {folder}


@pytest.mark.parametrize("kind", ["link", "storage"])
def test_netcdf_cannot_point_at_another_file(tmp_path, kind):
    with h5py.File(tmp_path / "site.nc", "w") as file:
        if kind == "link":
            file["swh"] = h5py.ExternalLink(str(tmp_path / "private.nc"), "swh")
        else:
            file.create_dataset("swh", (4,), "f8", external=[(str(tmp_path / "private.bin"), 0, 32)])
    with pytest.raises(omjax.InputError, match="another file"):
        omjax.read_weather(tmp_path / "site.nc")


@pytest.mark.filterwarnings("ignore::omjax.Notice")
def test_a_changed_number_compiles_nothing(session, compilations):
    session.change({"failures.minor": None})
    first = omjax.evaluate(session.now)
    assert len(compilations) == 1
    session.change({"crew.technicians": 9, "site.distance_km": 31.5, "vessels.helicopter.count": 1})
    assert omjax.evaluate(session.now)["opex"] != first["opex"] and len(compilations) == 1


def test_a_refused_change_loses_nothing(session, owez):
    session.change({"crew.technicians": 9})
    session.change({"site.distance_km": 20, "crew.shift_h": 30})
    assert "crew.shift_h" in session.refusal and session.now == owez.replace({"crew.technicians": 9})
    session.go_back()
    assert session.now == owez and not session.refusal


def test_a_port_in_use_is_named(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"--port {port}" in run(f"app --no-browser --port {port}", status=2).stderr
