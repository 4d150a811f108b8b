"""The libraries that decode samples. Containers hand them one sound stream at a time."""
