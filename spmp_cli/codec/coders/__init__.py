"""Ways to turn one bundle's block into quantised values at a given step."""
