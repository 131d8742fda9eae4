"""Install omjax outside the clone, and run the manual's commands and programs there.

    python tools/run_manual.py wheel --first    the README's Python, and its commands up to the first blank line
    python tools/run_manual.py wheel git        everything, once for each way of installing

It needs only Python. `git` installs what is committed. `--python` names another Python to install for.
"""

import argparse
import os
import re
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
_PATIENCE_S = 900

# The files that the manual leaves to its reader.
_OWN_FILES = """
import omjax, pandas
omjax.generate_weather(years=3).round(2).to_csv("hindcast.csv")
pandas.DataFrame({"crew.technicians": [12, 18], "site.distance_km": [20, 40]}).to_excel("designs.xlsx", index=False)
"""


def install(source: str, python: str, extras: str, folder: Path) -> Path:
    """The folder of programs of a new environment."""
    subprocess.run([python, "-m", "venv", folder / "env"], check=True)
    pip = [folder / "env/bin/python", "-m", "pip", "--quiet", "--disable-pip-version-check"]
    address = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", folder, ROOT], check=True)
        address = next(folder.glob("*.whl")).as_uri()
    subprocess.run([*pip, "install", "-c", ROOT / "constraints.txt", f"omjax{extras} @ {address}"], check=True)
    return folder / "env/bin"


def blocks(page: Path, language: str) -> list[str]:
    """Its fenced code."""
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def commands(page: Path, only_first: bool = False) -> Iterator[str]:
    """Those that start with omjax. One that stands for a cluster of the reader's own gets a local one."""
    for block in blocks(page, "sh"):
        lines = block[block.find("omjax new") :].partition("\n\n")[0] if only_first else block
        for line in lines.replace("\\\n", " ").splitlines():
            if line.startswith("omjax "):
                small = "--vary site.distance_km=10:60 --samples 1e5 --metrics lcoe --out spread/ --cluster local"
                yield re.sub(r"--vary \.\.\. .*", small, re.sub(" +#.*", "", line))


def _serves(command: str, settings: dict[str, str]) -> None:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with subprocess.Popen([*command.split(), "--no-browser", f"--port={port}"], env=settings) as server:
        try:
            for _ in range(60):
                time.sleep(1)
                with socket.socket() as client:
                    if client.connect_ex(("127.0.0.1", port)) == 0:
                        break
            urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"http://127.0.0.1:{port}").close()
        finally:
            server.terminate()


def run_all(programs: Path, folder: Path, only_first: bool) -> int:
    """The number that failed."""
    settings = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    settings |= {"PATH": f"{programs}{os.pathsep}{os.environ['PATH']}", "XDG_CACHE_HOME": str(folder / "cache")}
    (folder / "skerry.yaml").write_text(blocks(ROOT / "docs/tutorial.md", "yaml")[0], encoding="utf-8")
    jobs = [] if only_first else [["python", "-c", _OWN_FILES]]
    for page in PAGES[:1] if only_first else PAGES:
        jobs += [["sh", "-c", command] for command in commands(page, only_first)]
        jobs += [["python", "-c", program] for program in blocks(page, "python")]
    failed = 0
    for job in jobs:
        started, problem = time.perf_counter(), ""
        if job[2].startswith("omjax app"):
            _serves(job[2], settings)
        else:
            done = subprocess.run(job, cwd=folder, env=settings, capture_output=True, text=True, timeout=_PATIENCE_S)
            problem = f"\nFAILED with status {done.returncode}\n{done.stderr}" if done.returncode else ""
        print(f"{time.perf_counter() - started:4.0f} s  {' '.join(job[2].split())[:110]}{problem}", flush=True)
        failed += bool(problem)
    return failed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sources", nargs="+", choices=["wheel", "git"])
    parser.add_argument("--first", action="store_true")
    parser.add_argument("--python", default=sys.executable)
    options, failed = parser.parse_args(), 0
    for source in options.sources:
        with tempfile.TemporaryDirectory() as name:
            programs = install(source, options.python, "" if options.first else "[app,cluster,netcdf]", Path(name))
            failed += run_all(programs, Path(name), options.first)
    sys.exit(f"{failed} failed." if failed else 0)


if __name__ == "__main__":
    main()
