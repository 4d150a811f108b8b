"""A whole folder as an archive, from which every file comes back. docs/archive.md is its manual."""
