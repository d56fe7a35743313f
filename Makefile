# Every target builds .venv first, and needs only Python 3.11 or later and a package index.
PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed
PIP := $(BIN)/python -m pip install --quiet --constraint constraints.txt

.PHONY: all figures retune test test-slow test-browser lint bench notebooks site results-page api-page auto-page clean

# Every figure, table, verdict and notebook, and results/report.html. ARGS go to Snakemake.
all: $(READY)
	@$(BIN)/seisquiet reproduce $(ARGS)

# Only the papers' figures and tables, and results/figures.html.
figures: $(READY)
	@$(BIN)/seisquiet reproduce figures $(ARGS)

# Repeat the search for equal tuning, and rewrite papers/tuned.yaml. ARGS=curved/tx_apf does one row.
retune: $(READY)
	$(PIP) cma
	$(BIN)/seisquiet reproduce models
	$(BIN)/python -m seisquiet.workflow tuning.retune $(ARGS)

# The libraries for SEG-2 and fibre files are installed, so that their tests do not skip.
test: $(READY)
	$(PIP) obspy dascore hdf5plugin
	$(BIN)/pytest -n auto -m "not slow and not browser"

# The tests that start workflows, and the examples in the docs.
test-slow: $(READY)
	$(BIN)/pytest -m slow

# The viewer and the report, in the Chromium or Chrome that is on the PATH.
test-browser: $(READY)
	$(PIP) playwright
	$(BIN)/pytest -m browser

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	.ci/types
	$(PIP) deno
	.ci/scripts
	$(BIN)/snakefmt --check Snakefile $(wildcard */*.smk */*/*.smk)

# `make bench ARGS=--docs` also rewrites docs/speed.md.
bench: $(READY)
	$(BIN)/python -m seisquiet.benchmarks $(ARGS)

# Open your own copies of the notebooks, which have no solutions and are never overwritten.
notebooks: $(READY)
	$(PIP) --editable ".[jupyter]"
	mkdir -p notebooks
	for name in $(notdir $(patsubst %/notebook.py,%,$(wildcard papers/*/notebook.py))); do \
	    [ -e notebooks/$$name.ipynb ] || { $(BIN)/seisquiet reproduce results/notebooks/$$name.ipynb \
	        && cp results/notebooks/$$name.ipynb notebooks; }; \
	done
	$(BIN)/jupyter lab notebooks $(ARGS)

# The manual, the report, the figures and the notebooks as one site, in build/site.
site: $(READY)
	$(PIP) mkdocs-material
	$(BIN)/python -m seisquiet.docs.generators.site

# Rewrite docs/results.md and the manual's other measured figures from a finished run.
results-page: all
	$(BIN)/python -m seisquiet.docs.generators.results write
	$(BIN)/python -m seisquiet.docs.generators.measured

# Measure each stage of auto, and its harm to random records, for docs/auto.md.
auto-page: $(READY)
	$(BIN)/python -m seisquiet.benchmarks.stages

api-page: $(READY)
	$(BIN)/python -m seisquiet.docs.generators.api

# Remove the results and the compiled kernels.
clean:
	rm -rf results build .snakemake
	find benchmarks core formats methods survey -name '*.nb[ic]' -delete

# uv installs several times as fast as pip, from the index that pip is set to use. If uv cannot be
# had or fails, pip does the work. On a terminal, uv shows its progress. The bytecode is made here, since
# where Python may write none, each job would otherwise compile all that it imports.
$(READY): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "seisquiet needs Python 3.11 or later; try make PYTHON=python3.11")'
	@echo "Installing seisquiet and its libraries in .venv"
	@$(PYTHON) -m venv .venv
	@index=$$($(BIN)/python -m pip config list | sed -n "s/.*\.index-url='\(.*\)'/\1/p" | head -n 1); \
	$(PIP) uv 2>/dev/null && UV_SYSTEM_CERTS=1 $(BIN)/uv pip install $$([ -t 2 ] || echo --quiet) \
	    $${index:+--default-index "$$index"} --python $(BIN)/python --compile-bytecode \
	    --constraint constraints.txt --editable ".[cluster,dev]" \
	|| { echo "Installing with pip, which takes about two minutes"; $(PIP) --editable ".[cluster,dev]"; }
	@$(BIN)/python -m compileall -q core figures formats methods papers survey synthetics workflow
	@touch $@
