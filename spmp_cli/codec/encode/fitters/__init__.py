"""Ways to approximate blocks within an error. Each is one `base.Fitter`, which the plan names."""
