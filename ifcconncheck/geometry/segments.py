"""Straight segments in a plane, to be measured from many points in turn."""

import numpy as np

from ifcconncheck.geometry.vectors import Array

OFF_CORNERS = 0.0013 + 0.0013j  # keeps a ray clear of the corners that round dimensions put in its way


class Segments:
    """A point is the complex number x + yj, which halves the number of array operations."""

    def __init__(self, ends: Array) -> None:
        """`ends` is (n, 2, 2)."""
        self.starts, self.ends = np.ascontiguousarray(ends).view(complex)[..., 0].T.copy()
        self._runs = self.ends - self.starts
        self._per_run = self._runs.conj() / np.maximum(np.abs(self._runs) ** 2, 1e-12)

    def offsets_to(self, point: complex) -> np.ndarray:
        """From the nearest place on each."""
        offsets = point - self.starts
        shares = np.minimum(np.maximum((offsets * self._per_run).real, 0.0), 1.0)
        nearest: np.ndarray = offsets - shares * self._runs
        return nearest

    def enclose(self, point: complex) -> bool:
        """A ray from it along x crosses them an odd number of times."""
        point += OFF_CORNERS
        starts_above = self.starts.imag > point.imag
        crossed = starts_above != (self.ends.imag > point.imag)
        to_the_left = ((point - self.starts) * self._per_run).imag > 0
        return bool(np.count_nonzero(crossed & (to_the_left != starts_above)) % 2)
