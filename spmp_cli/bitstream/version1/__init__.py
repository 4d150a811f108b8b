"""The context model of format version 1, which is only read."""
