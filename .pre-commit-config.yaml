# The hooks go through run.py, so they use the tool versions that CI does.
repos:
  - repo: local
    hooks:
      - id: ruff
        name: ruff
        entry: python run.py ruff
        language: system
        types_or: [python, jupyter]
        pass_filenames: false
      - id: pairs
        name: notebooks agree with their jupytext sources
        entry: python run.py pairs
        language: system
        files: ^notebooks/
        pass_filenames: false
