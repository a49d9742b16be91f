"""Keep nbval to the course's lessons, and name what is left out. pyproject.toml loads this."""

from freetrans_nb.course.contents import lessons, omissions


def pytest_ignore_collect(collection_path, config):
    folder = config.rootpath / "notebooks"
    if collection_path.parent == folder and collection_path not in lessons(folder):
        return True


def pytest_report_header(config):
    return omissions(config.rootpath / "notebooks", "*.ipynb")
