"""Print the lowest version that pyproject.toml allows of each dependency, as constraints for pip."""

import re
import tomllib
from pathlib import Path

EXTRAS = ("netcdf",)

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
for needed in project["dependencies"] + [one for extra in EXTRAS for one in project["optional-dependencies"][extra]]:
    if lowest := re.fullmatch(r"([\w.-]+)>=([\d.]+)", needed):
        print(f"{lowest[1]}=={lowest[2]}")
