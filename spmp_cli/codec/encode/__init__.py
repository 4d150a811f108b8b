"""Samples to a file. Start at `stream`, then `group`."""
