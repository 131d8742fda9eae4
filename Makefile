# Every target first sets up .venv, which needs only Python 3.11 to 3.14.
PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
PEERS := .venv/.peers
LOWEST := build/lowest
QUICK_TESTS := tests/files tests/weather tests/scenario tests/engine/test_designs.py tests/promises/test_names.py \
	tests/cli/test_weather_commands.py

.PHONY: demo test lowest lint wheel manual limits studies bench

demo: $(READY)
	mkdir -p demo
	$(BIN)/omjax evaluate owez
	$(BIN)/omjax sweep owez --vary stock.interval_h=24:4380:1000 --vary stock.availability=0.8:0.9999:1000 \
		--metrics availability,opex,lcoe --out demo/sweep.parquet --plot demo/lcoe.png
	$(BIN)/omjax tune owez --vary stock.interval_h=24:8760 --vary stock.availability=0.5:0.9999 \
		--vary crew.technicians=3:30 --vary vessels.boat.count=1:4 \
		--minimize lcoe --require 'workload<=0.8' --out demo/tuned.yaml
	$(BIN)/omjax tune spares --vary stock.interval_h=24:8760 --vary stock.availability=0.5:0.9999 \
		--minimize total_cost --out demo/spares.yaml
	@echo "The table, the plot and the tuned scenarios are in demo/."

test: $(READY)
	$(BIN)/pytest -q -n 2 --dist loadfile --no-loadscope-reorder

# The quick tests, on the lowest versions that pyproject.toml allows. What those need in turn is the newest.
lowest:
	$(PYTHON) -m venv --clear $(LOWEST)
	$(PYTHON) tools/lowest_versions.py > $(LOWEST)/lowest.txt
	$(LOWEST)/bin/python -m pip install --quiet --disable-pip-version-check -c $(LOWEST)/lowest.txt \
		-e '.[netcdf]' hypothesis pytest
	$(LOWEST)/bin/pytest -q -W ignore::DeprecationWarning $(QUICK_TESTS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

wheel:
	$(PYTHON) tools/run_manual.py wheel --first

manual:
	$(PYTHON) tools/run_manual.py wheel git

limits: $(READY)
	$(BIN)/python tools/try_limits.py

studies: $(PEERS)
	$(BIN)/python -m studies.cao_2015
	$(BIN)/python -m studies.owez_calibration
	$(BIN)/python -m studies.spares
	$(BIN)/python -m studies.huang
	$(BIN)/python -m studies.besnard_2013
	$(BIN)/python -m studies.opera_2017
	$(BIN)/python -m studies.weather_generator
	$(BIN)/python -m studies.reference_cases
	$(BIN)/python -m studies.wombat_rules
	$(BIN)/python -m studies.wombat_imports
	$(BIN)/python -m studies.new_farms
	$(BIN)/python -m studies.task49_by_wombat
	$(BIN)/python -m studies.rampion
	$(BIN)/python -m studies.summer_service
	$(BIN)/python -m studies.model_distances
	$(BIN)/python -m studies.emulator_error
	$(BIN)/python -m studies.simulated_tuning
	mkdir -p demo
	$(BIN)/python -m studies.drive_train demo/drive_train.png
	$(BIN)/python -m studies.blades demo/blades.png
	$(BIN)/python -m studies.backlog_against_simulation demo/backlog.png

bench: $(PEERS)
	$(BIN)/python -m benchmarks

$(READY): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e '.[dev]'
	# A test compares with stockpyl, whose own requirements are those of building its manual.
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt --no-deps stockpyl
	touch $@

$(PEERS): $(READY)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e '.[bench]'
	touch $@
