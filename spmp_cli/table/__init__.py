"""The atom table: a file's atoms as rows, and rows as sound."""
