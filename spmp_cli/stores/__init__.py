"""Codecs for array stores, which find them through entry points. They need the extra `zarr`."""
