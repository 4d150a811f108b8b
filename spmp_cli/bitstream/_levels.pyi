import numpy as np
from numpy.typing import NDArray

from spmp_cli.arrays import Integers, Singles
from spmp_cli.bitstream._coder import RangeDecoder, RangeEncoder
from spmp_cli.bitstream._context import Forecast

def new_biases() -> NDArray[np.int64]: ...
def write_values(
    encoder: RangeEncoder, forecast: Forecast, all_biases: NDArray[np.int64], values: Integers
) -> None: ...
def read_values(
    decoder: RangeDecoder, forecast: Forecast, all_biases: NDArray[np.int64]
) -> Integers: ...
def price_values(forecast: Forecast, values: Integers, prices: Singles | None = None) -> float: ...
def trace_values(
    forecast: Forecast, values: Integers
) -> tuple[NDArray[np.int16], NDArray[np.int16]]: ...
