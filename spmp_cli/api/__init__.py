"""Whole jobs on files and arrays: what the commands and the public names do."""
