# For conda users: `conda env create`, `conda activate seisquiet`, then `snakemake`.
name: seisquiet
channels: [conda-forge]
dependencies:
  - python>=3.11
  - h5py>=3.11
  - llvmlite>=0.43
  - matplotlib>=3.9.2
  - numba>=0.60
  - numpy>=2.0
  - scipy>=1.15
  - pip
  - pip:
      - charset-normalizer>=3.4
      - cma>=4.0
      - curvelets>=1.2
      - docstring-parser>=0.16
      - filelock>=3.16
      - humanfriendly>=10.0
      - ipykernel>=6.29.5
      - jinja2>=3.1.4
      - jupytext>=1.16.4
      - lazy-loader>=0.4
      - markdown-it-py>=3.0
      - markupsafe>=2.1.5
      - nbclient>=0.10
      - pillow>=10.4
      - platformdirs>=4.3.6
      - pooch>=1.8.2
      - psutil>=6.0
      - pydantic>=2.11
      - requests>=2.32.3
      - rich>=13.9.4
      - ruamel-yaml>=0.18
      - ruamel-yaml-clib>=0.2.12
      - segyio>=1.9.13 # PyPI has builds for ARM.
      - snakemake>=9.27.1
      - snakemake-interface-logger-plugins>=2.0
      - tornado>=6.5
      - --editable .
