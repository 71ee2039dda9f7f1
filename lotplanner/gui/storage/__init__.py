"""Keeping the work: opening, saving, exporting, autosaves and what is remembered between runs."""
