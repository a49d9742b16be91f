"""Jupyter server settings for the course. Jupyter runs this file and supplies `get_config`."""

from freetrans_nb.course.saving import before_save

c = get_config()  # type: ignore[name-defined]  # noqa: F821
c.FileContentsManager.pre_save_hook = before_save
# With jupytext active, a newer text source would silently replace a student's saved cells.
c.ServerApp.jpserver_extensions = {"jupyterlab_jupytext": False}
# A classroom may be offline, and has no use for news of JupyterLab's releases.
c.LabApp.news_url = None
c.LabApp.check_for_updates_class = "jupyterlab.NeverCheckForUpdate"
