name: tplib
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - numpy>=1.26
  - scipy>=1.11.4
  - networkx>=3.2
  - matplotlib>=3.9
  - ipywidgets>=8.1
  - jupyterlab>=4.2
  - openpyxl>=3.1
  - charset-normalizer>=3.3
  - tqdm>=4.66
  - highspy>=1.8,!=1.15.*
  - python-calamine>=0.3
  - anywidget>=0.9.13
  - pygments>=2.17
  - latex2mathml>=3.77
  - pip
  - pip:
      - -e .
