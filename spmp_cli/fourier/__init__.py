"""Vectorised transforms for lengths that are powers of two. numpy takes all other lengths."""
