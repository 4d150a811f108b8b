"""Ways to approximate blocks within an error. Each file is one `base.Method`."""
