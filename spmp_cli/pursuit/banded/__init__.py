"""The default pursuit: SPMP with the self-projection done band by band."""
