"""The paper's dictionaries as matrices, straight from its definitions."""

import numpy as np


def dense(name, length, size):
    """Unit columns in order of frequency. Fourier's are the real planes of its conjugate pairs."""
    j = np.arange(1, length + 1)[:, None]
    if name == "cosine":
        atoms = np.cos(np.pi * (2 * j - 1) * np.arange(size) / (2 * size))
    elif name == "sine":
        atoms = np.sin(np.pi * (2 * j - 1) * np.arange(1, size + 1) / (2 * size))
    else:
        atoms = np.empty((length, size))
        atoms[:, ::2] = np.cos(np.pi * (2 * j - 1) * np.arange((size + 1) // 2) / size)
        atoms[:, 1::2] = np.sin(np.pi * (2 * j - 1) * np.arange(1, size // 2 + 1) / size)
    return atoms / np.linalg.norm(atoms, axis=0)
