"""What a group must keep. Each promise is one `base.Guarantee`, and is measured, not estimated."""
