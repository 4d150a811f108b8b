"""How much error is allowed where. `per_block` and `whole_file` are each one `base.Allocation`."""
