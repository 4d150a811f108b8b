"""What travels with the audio, and its translation between containers."""
