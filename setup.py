"""Compiles the Cython modules. Everything else about the package is in pyproject.toml."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

PACKAGE = Path("spmp_cli")
SHARED = [
    PACKAGE / name for name in ("simd.h", "fourier/fft.h", "audio/pcm.h", "bitstream/coder.h")
]
# Without fused multiply-adds, the portable, AVX2 and AVX-512 loops round alike.
FLAGS = ["-O3", "-fno-wrapv", "-g0", "-ffp-contract=off", "-fno-math-errno", "-fno-trapping-math"]

DIRECTIVES = {
    "language_level": 3,
    "cdivision": True,
    "wraparound": False,
    "show_performance_hints": False,
}

extensions = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [str(source)],
        include_dirs=[str(PACKAGE), str(source.parent), str(PACKAGE / "bitstream")],
        depends=list(map(str, [*source.parent.glob("*.h"), *SHARED])),
        extra_compile_args=FLAGS,
    )
    for source in sorted(PACKAGE.rglob("*.pyx"))
]

setup(
    ext_modules=cythonize(
        extensions,
        build_dir="build/cython",
        compiler_directives=DIRECTIVES,
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
