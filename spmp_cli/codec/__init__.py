"""Samples to coded blocks and back. Samples are shaped (channels, frames)."""
