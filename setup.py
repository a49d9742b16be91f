"""The one setting that pyproject.toml cannot state: every subpackage, and the notebooks too."""

from setuptools import find_packages, setup

setup(packages=[*find_packages(include=["freetrans_nb*"]), "freetrans_nb.notebooks"])
