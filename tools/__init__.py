"""Tools for those who change the course. They are not installed with it."""
