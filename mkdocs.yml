# `make site` gathers the pages in build/site-pages, and then builds the site from them.
site_name: seisquiet
docs_dir: build/site-pages
site_dir: build/site
use_directory_urls: false
theme:
  name: material
  font: false # Its fonts would come from outside.
  features: [content.code.copy, navigation.sections]
plugins: [search]
markdown_extensions:
  - attr_list
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: {permalink: true}
validation: {anchors: warn}
nav:
  - index.md
  - The replication:
      - The report: report.html
      - Every figure and table: figures.html
      - docs/results.md
      - docs/checking.md
  - The course:
      - 1. Why events are predictable: notebooks/primer.html
      - 2. Adaptive prediction: notebooks/apf2015.html
      - 3. Streaming prediction: notebooks/sopf2018.html
      - 4. Plane-wave polynomials: notebooks/opt2020.html
      - 5. Streaming in 3-D: notebooks/spf2022.html
      - 6. A real file: notebooks/practice.html
      - docs/teaching.md
  - The manual:
      - docs/denoising.md
      - docs/viewer.md
      - docs/files.md
      - docs/methods.md
      - docs/scoring.md
      - docs/auto.md
      - docs/large-surveys.md
      - docs/speed.md
      - docs/limits.md
      - docs/api.md
      - CHANGELOG.md
  - The code:
      - docs/architecture.md
      - CONTRIBUTING.md
