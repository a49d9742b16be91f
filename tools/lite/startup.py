"""What the site's kernel runs as it starts, in the namespace of the notebook."""


def _prepare() -> None:
    # The slow imports happen while the reader reads, and the font cache's notice stays unseen.
    import matplotlib.figure  # noqa: F401
    from tqdm import tqdm

    import freetrans_nb  # noqa: F401

    tqdm.monitor_interval = 0  # its monitor is a thread, and a browser's Python has none


_prepare()
del _prepare
