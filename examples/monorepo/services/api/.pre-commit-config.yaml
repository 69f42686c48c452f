repos:
  # These run in-process: nothing is cloned, and Python is not needed.
  - repo: https://github.com/pre-commit/pre-commit-hooks
    rev: v6.0.0
    hooks:
      - id: check-json
  - repo: local
    hooks:
      - id: no-breakpoints
        name: no breakpoints
        language: pygrep
        entry: '\bbreakpoint\(\)'
        types: [python]
