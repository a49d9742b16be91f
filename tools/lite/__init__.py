"""The course as a JupyterLite site, whose kernel runs in the reader's browser."""
