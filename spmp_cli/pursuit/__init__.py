"""One block to atoms and back. Knows nothing of files."""
