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
      - curvelets>=1.2
      - docstring-parser>=0.16
      - ipykernel>=6.29.5
      - jinja2>=3.1.4
      - jupytext>=1.16.4
      - latex2mathml>=3.77
      - lazy-loader>=0.4
      - markdown-it-py>=3.0
      - markupsafe>=2.1.5
      - mdit-py-plugins>=0.4.2
      - nbclient>=0.10
      - pillow>=10.4
      - platformdirs>=4.3.6
      - pooch>=1.8.2
      - psutil>=6.0
      - pydantic>=2.11
      - pygments>=2.18
      - pyyaml>=6.0.3
      - requests>=2.32.3
      - rich>=13.9.4
      - segyio>=1.9.13 # PyPI has builds for ARM.
      - snakemake>=9.27.1
      - tornado>=6.5
      - --editable .
