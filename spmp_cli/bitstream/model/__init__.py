"""The context model, which gives each quantised value its probabilities."""
