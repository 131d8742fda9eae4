"""Fit the generator's built-in parameters: python -m tools.fit_north_sea"""

from omjax.weather.generator.fitting import fit_climate
from omjax.weather.generator.series import NORTH_SEA_FILE
from omjax.weather.reading import Options, read_record
from studies.long_series import NORTH_SEA, read_site

SOURCE = "Fitted by tools/fit_north_sea.py to the hindcast for 58 N 1.5 W, 1980 to 2023, in NREL's WOMBAT 0.13.5"

if __name__ == "__main__":
    fit_climate(read_record(read_site(NORTH_SEA), Options())).write(NORTH_SEA_FILE, SOURCE)
