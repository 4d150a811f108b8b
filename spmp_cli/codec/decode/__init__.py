"""A file to samples, and checks of them. Nothing here imports the encoder."""
