# cython: boundscheck=False, initializedcheck=False
"""Runs the loops of predicted.h over one stretch after another."""

from libc.stdint cimport int32_t
from libc.string cimport memset

from spmp_cli.bitstream._coder cimport RangeDecoder, RangeEncoder, Reader, Writer

cdef extern from "predicted.h" nogil:
    enum:
        MAX_ORDER
    ctypedef struct Statistics:
        pass
    ctypedef struct Predictor:
        int32_t taps[2][MAX_ORDER]
        int orders[2]
        int shifts[2]
        int channels
    void start_statistics(Statistics *statistics, bint forgets)
    void put_predicted(Writer *writer, Statistics *statistics, const Predictor *predictor,
                       const int32_t *values, int count)
    void get_predicted(Reader *reader, Statistics *statistics, const Predictor *predictor,
                       int32_t *values, int count)

cdef enum:
    MOST_DIGITS = 8  # that one value can take


cdef class PredictedCoder:
    """`values` are a bundle's, interleaved, after `MAX_ORDER` zeros."""

    cdef Statistics statistics
    cdef Predictor predictor
    cdef int32_t[::1] values
    cdef Py_ssize_t done

    def __init__(self, int32_t[::1] values, int channels, int version):
        if channels not in (1, 2) or values.shape[0] < MAX_ORDER:
            raise ValueError("the values do not fit a bundle")
        self.values, self.done, self.predictor.channels = values, MAX_ORDER, channels
        start_statistics(&self.statistics, version > 3)

    cdef int32_t *take(self, filters, int count) except NULL:
        if len(filters) != self.predictor.channels or not 0 < count <= len(self.values) - self.done:
            raise ValueError("the stretch does not fit the values")
        memset(self.predictor.taps, 0, sizeof(self.predictor.taps))
        for channel, (shift, taps) in enumerate(filters):
            if len(taps) > MAX_ORDER or not 0 <= shift < 32:
                raise ValueError("unusable filter")
            self.predictor.orders[channel], self.predictor.shifts[channel] = len(taps), shift
            for back, tap in enumerate(taps):
                self.predictor.taps[channel][MAX_ORDER - 1 - back] = tap
        self.done += count
        return &self.values[self.done - count]

    def write(self, RangeEncoder encoder not None, filters, int count):
        """The next `count` values, with each channel's `Filter`."""
        cdef int32_t *values = self.take(filters, count)
        encoder.reserve(MOST_DIGITS * count)
        with nogil:
            put_predicted(&encoder.state, &self.statistics, &self.predictor, values, count)

    def read(self, RangeDecoder decoder not None, filters, int count):
        cdef int32_t *values = self.take(filters, count)
        with nogil:
            get_predicted(&decoder.state, &self.statistics, &self.predictor, values, count)
        decoder.check()
