"""A bound on every sample, down to an exact copy: atoms, and the residual that they leave."""
