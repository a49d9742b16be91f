"""Jupyter server settings for the course. Jupyter runs this file and supplies `get_config`."""


def without_announcements(_handler: object, page: dict) -> dict:
    plugin = "@jupyterlab/apputils-extension:announcements"
    return page | {"disabledExtensions": [*page.get("disabledExtensions", []), plugin]}


c = get_config()  # type: ignore[name-defined]  # noqa: F821
# With jupytext active, a newer text source would silently replace a student's saved cells.
c.ServerApp.jpserver_extensions = {"jupyterlab_jupytext": False}
# A classroom may be offline, and the pop-up that offers Jupyter news covers the sliders.
c.ServerApp.tornado_settings = {"page_config_hook": without_announcements}
