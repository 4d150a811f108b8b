"""One module or folder for each container: where its audio lies, and what else it carries."""
