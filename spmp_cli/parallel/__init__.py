"""Work on all cores, with results in order and bounded memory. The hot loops release the GIL."""
