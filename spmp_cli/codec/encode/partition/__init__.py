"""Cuts a group into blocks, and chooses the seams between them."""
