# Real programs for the end-to-end tests that Debian 12 lacks. .ci/run installs them in .ci/tools/conda.
channels: [conda-forge]
dependencies:
  - uv=0.12
  - actionlint=1.7
  - black=26.5
  - clang-format=22.1
  - codespell=2.4
  - flake8=7.3
  - go-shfmt=3.13
  - golangci-lint=2.12
  - isort=8.0
  - mypy=2.3
  - nushell=0.111
  - pip=26
  - pylint=4.0
  - ruff=0.16
  - shellcheck=0.11
  - taplo=0.10
  - ty=0.0
  - typos=1.47
  - yamllint=1.38
  - zizmor=1.23
