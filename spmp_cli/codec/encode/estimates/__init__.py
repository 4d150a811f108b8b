"""Predictions of error and of bits, which all stages share. No guarantee rests on them."""
