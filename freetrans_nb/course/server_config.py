"""The course's settings for a server that it does not start, such as Binder's.

Jupyter runs this file and supplies `get_config`. server.py gives the reasons.
"""

from freetrans_nb.course.server import without_announcements

c = get_config()  # type: ignore[name-defined]  # noqa: F821
c.ServerApp.jpserver_extensions = {"jupyterlab_jupytext": False}
c.ServerApp.tornado_settings = {"page_config_hook": without_announcements}
