# Every target builds .venv first. That needs Python 3.11 or later and a package index, and with
# Python 3.14 or later a C compiler too, since one of Snakemake's libraries has no wheel there.
PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed
PIP := $(BIN)/python -m pip install --quiet --constraint constraints.txt

.PHONY: all figures retune test test-slow test-browser lint bench notebooks site results-page api-page auto-page graph clean

# Every figure, table, verdict and notebook, and results/report.html. ARGS go to Snakemake.
all: $(READY)
	@$(BIN)/seisquiet reproduce $(ARGS)

# Only the papers' figures and tables, and results/figures.html.
figures: $(READY)
	@$(BIN)/seisquiet reproduce figures $(ARGS)

# Repeat the search for equal tuning, and rewrite papers/tuned.yaml. ARGS=curved/tx_apf does one row.
retune: $(READY)
	$(BIN)/seisquiet reproduce models
	$(BIN)/python -m seisquiet.workflow tuning.retune --rows $(ARGS)
	$(BIN)/python -m seisquiet.workflow tuning.whole

# The libraries for SEG-2 and fibre files are installed, so that their tests do not skip.
test: .venv/with-seg2,fibre
	$(BIN)/pytest -n auto -m "not slow and not browser"

# The tests that start workflows, and the examples in the docs.
test-slow: $(READY)
	$(BIN)/pytest -m slow

# The viewer, the report and the site, in the Chromium or Chrome that is on the PATH.
test-browser: .venv/with-browser
	$(BIN)/pytest -m browser

lint: .venv/with-scripts
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	.ci/types
	.ci/scripts
	$(BIN)/snakefmt --check Snakefile $(wildcard */*.smk */*/*.smk)

# `make bench ARGS=--docs` also rewrites docs/speed.md.
bench: $(READY)
	$(BIN)/python -m seisquiet.benchmarks $(ARGS)

# Open your own copies of the notebooks, which have no solutions and are never overwritten.
notebooks: .venv/with-jupyter
	mkdir -p notebooks
	for name in $(notdir $(patsubst %/notebook.py,%,$(wildcard papers/*/notebook.py))); do \
	    [ -e notebooks/$$name.ipynb ] || { $(BIN)/seisquiet reproduce results/notebooks/$$name.ipynb \
	        && cp results/notebooks/$$name.ipynb notebooks; }; \
	done
	$(BIN)/jupyter lab notebooks $(ARGS)

# The manual, the API, the report and the lessons as one site, in build/site.
site: .venv/with-site
	$(BIN)/python -m seisquiet.docs.generators.site

# Rewrite docs/results.md and the manual's other measured figures from a finished run.
results-page: all
	$(BIN)/python -m seisquiet.docs.generators.results write
	$(BIN)/python -m seisquiet.docs.generators.measured

# Measure each stage of auto, and its harm to random records, for the manual.
auto-page: $(READY)
	$(BIN)/python -m seisquiet.benchmarks.stages

# Rewrite the parts of the manual that follow from the code, such as the table of methods.
api-page: $(READY)
	$(BIN)/python -m seisquiet.docs.generators.references

# Draw the graph of the rules for the manual. It needs Graphviz.
graph: $(READY)
	$(BIN)/snakemake --rulegraph | dot -Tsvg -o docs/images/rules.svg

# Remove the results and the compiled kernels.
clean:
	rm -rf results build .snakemake
	find benchmarks core formats methods survey -name '*.nb[ic]' -delete

# The bytecode is made here, on every core. Where Python may write none, each job would otherwise
# compile all that it imports.
$(READY): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "seisquiet needs Python 3.11 or later; try make PYTHON=python3.11")'
	@$(PYTHON) -c 'import shutil, sys; sys.exit(sys.version_info >= (3, 14) and not shutil.which("cc") and "with this Python, seisquiet needs a C compiler; install one, or try make PYTHON=python3.13")'
	@echo "Installing seisquiet and its libraries in .venv, which takes a minute or two"
	@$(PYTHON) -m venv .venv
	@$(PIP) --no-compile --editable ".[cluster,dev]"
	@$(BIN)/python -m compileall -qq -j0 .venv/lib core figures formats methods papers scoring survey synthetics workflow || true
	@touch $@

# Add extras of pyproject.toml, by their names.
.venv/with-%: $(READY)
	$(PIP) --editable ".[$*]"
	@touch $@
