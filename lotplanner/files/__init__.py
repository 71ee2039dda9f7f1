"""Workbooks and CSV in, workbooks out, and the project file."""
