"""Handing the course out: copy the notebooks to a folder, and open JupyterLab there."""
