"""A step for each band: to follow the ear, or to keep a guarantee in every octave."""
