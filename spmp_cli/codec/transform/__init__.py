"""What the encoder and the decoder share: seams, the lapped basis, rotation and synthesis."""
