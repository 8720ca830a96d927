"""A matrix given as doubles, each of which stands for one exact number.

That number is the double's shortest decimal spelling, or its binary value. Spelling a million
doubles is slow, so a row is made exact only when an enclosure of it leaves a doubt.
"""

from array import array
from base64 import b64decode
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import cycle, islice, pairwise, repeat, starmap
from math import isfinite, trunc
from operator import le, lt, mul, sub
from struct import iter_unpack, pack
from sys import byteorder
from typing import Any

from .rejection import field, only_keys, require
from .rows import Row, Rows, read_rows, read_shape, row_of_ratios


class PackedRows(Rows):
    """Row i is values[starts[i]:starts[i + 1]], in ascending `columns`; without those it is full.

    The values are finite, and none is -0.0.
    """

    def __init__(
        self,
        values: "memoryview[Any]",
        starts: Sequence[int],
        columns: Sequence[int] | None,
        width: int,
        binary: bool,
    ) -> None:
        self.values, self.starts, self.columns, self.binary = values, starts, columns, binary
        self.height, self.width, self._exact = len(starts) - 1, width, dict[int, Row]()

    @cached_property
    def rows(self) -> Sequence[Row]:  # type: ignore[override]
        return list(map(self.row, range(self.height)))

    def row(self, i: int) -> Row:
        if i not in self._exact:
            span = slice(self.starts[i], self.starts[i + 1])
            columns = range(self.width) if self.columns is None else self.columns[span]
            exact = self.values[span] if self.binary else map(Decimal, map(repr, self.values[span]))
            ratios = [x.as_integer_ratio() for x in exact]
            self._exact[i] = row_of_ratios(dict(zip(columns, ratios, strict=True)))
        return self._exact[i]

    @cached_property
    def _decays(self) -> list[float]:
        """-a_ii where that is positive, and otherwise 0."""
        diagonal: Sequence[float]
        if self.columns is None:
            diagonal = self.values[:: self.width + 1][: self.width]
        else:
            columns, ends, states = self.columns, self.starts[1:], range(self.height)
            places = map(bisect_left, repeat(columns), states, self.starts, ends)
            diagonal = [
                self.values[k] if k < end and columns[k] == i else 0.0
                for i, k, end in zip(states, places, ends, strict=True)
            ]
        return [-a if a < 0 else 0.0 for a in diagonal]

    @cached_property
    def _negatives(self) -> int:
        sign_bytes = bytes(self.values)[7 if byteorder == "little" else 0 :: 8]
        return len(sign_bytes.translate(None, delete=bytes(range(128))))

    def is_signed(self, diagonal_too: bool) -> bool:
        return self._negatives == (0 if diagonal_too else sum(map(bool, self._decays)))

    def in_doubt(self, vector: list[int], discrete: bool, sign: int) -> Iterable[int]:
        """Row i of the product is sum(|a_ij| v_j) less a limit: v_i, or twice -a_ii v_i or 0.

        Each term is enclosed by integers, which are then added exactly. Reading a_ij, rounding v_j
        and multiplying together move a term by less than 2^-51 of itself. Dropping its fraction
        moves it by less than 1, and so does a subnormal a_ij, since v_j < 2^1024.
        """
        lengths = list(map(sub, self.starts[1:], self.starts))
        try:
            v = list(map(float, vector))
            factors = cycle(v) if self.columns is None else map(v.__getitem__, self.columns)
            terms = map(trunc, map(abs, map(mul, self.values, factors)))
            totals = list(map(sum, map(islice, repeat(terms), lengths)))
            limits = vector if discrete else [2 * trunc(x) for x in map(mul, self._decays, v)]
        except OverflowError:
            return range(self.height)
        return [
            i
            for i, (total, limit, length) in enumerate(zip(totals, limits, lengths, strict=True))
            if sign * (total - limit) <= ((total + limit) >> 50) + 2 * length + 6
        ]


def _unpacked(record: dict[str, Any], key: str, code: str) -> list[Any]:
    data = b64decode(field(record, key, str), validate=True)
    require(len(data) % len(pack(code, 0)) == 0, f"'{key}' ends within a number")
    return [x for (x,) in iter_unpack(code, data)]


def read_matrix(data: object) -> Rows:
    """As `read_rows`, or little-endian arrays in base64, as docs/large-matrices.md sets out."""
    if not isinstance(data, dict) or "float64" not in data:
        return read_rows(data)
    only_keys(data, "shape", "reading", "float64", "starts", "columns")
    (height, width), reading = read_shape(data), field(data, "reading", str)
    require(reading in ("decimal", "binary"), "'reading' must be decimal or binary")
    values = memoryview(array("d", [a or 0.0 for a in _unpacked(data, "float64", "<d")]))
    require(all(map(isfinite, values)), "an entry is not finite")
    starts: Sequence[int] = range(0, height * width + 1, width)
    columns = None
    if "starts" in data or "columns" in data:
        starts, columns = _unpacked(data, "starts", "<I"), _unpacked(data, "columns", "<I")
        require(len(starts) == height + 1 and starts[0] == 0, "'starts' does not fit the shape")
        require(all(starmap(le, pairwise(starts))), "'starts' must not fall")
        require(len(columns) == len(values), "there must be one column for each entry")
        for start, end in pairwise(starts):
            ascend = all(starmap(lt, pairwise([*columns[start:end], width])))
            require(ascend, "the columns of a row must ascend, within the shape")
    require(starts[-1] == len(values), "the number of entries does not fit the shape")
    return PackedRows(values, starts, columns, width, reading == "binary")
