"""How much error is allowed where. Each `plan.Goal` has one `base.Allocation`."""
