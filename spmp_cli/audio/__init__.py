"""Files and pipes to samples, and back."""
