"""Turn off jupytext and the news pop-up on Binder, which starts its own Jupyter server.

Jupyter runs this file and supplies `get_config`. freetrans_nb/course/server.py gives the reasons.
"""

from freetrans_nb.course.server import without_announcements

c = get_config()  # noqa: F821
# To assign would drop what the hub has set, such as the header that lets a page embed the course.
c.ServerApp.jpserver_extensions.update({"jupyterlab_jupytext": False})
c.ServerApp.tornado_settings.update({"page_config_hook": without_announcements})
