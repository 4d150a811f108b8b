"""Coded blocks to bytes and back, as docs/format.md specifies."""
