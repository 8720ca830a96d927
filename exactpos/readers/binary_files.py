"""Workbooks, and the data files of MATLAB, NumPy and R. None of them is unpickled."""

import io
import zipfile
from functools import partial
from math import prod
from types import SimpleNamespace
from typing import IO, Any

from .. import limits
from ..errors import InputError
from ..lazy import np
from .draft import Draft
from .files import foreign, limited
from .models import Labelled, read_object
from .variables import read_variables

_UNPACKED = "its unpacked size in bytes"


def _array(stream: IO[bytes]) -> Any:
    """Its header says how large it is, before anything is allocated."""
    is_first = np.lib.format.read_magic(stream) == (1, 0)
    header = (
        np.lib.format.read_array_header_1_0 if is_first else np.lib.format.read_array_header_2_0
    )
    limits.enforce(prod(header(stream)[0]), limits.DENSE_ENTRIES, "the number of entries")
    stream.seek(0)
    return np.lib.format.read_array(stream, allow_pickle=False)


def read_npy(data: bytes, draft: Draft) -> None:
    with foreign("a NumPy array"):
        array = _array(io.BytesIO(data))
    read_object(array, draft)


def read_mat(data: bytes, draft: Draft) -> None:
    from scipy.io import loadmat, whosmat

    with foreign("a MATLAB file of version 7 or earlier"):
        for name, shape, kind in whosmat(io.BytesIO(data)):
            if kind == "sparse":
                limits.enforce(max(shape), limits.DIMENSION, f"the dimension of {name}")
            elif kind != "logical":
                limits.enforce(
                    prod(shape), limits.DENSE_ENTRIES, f"the number of entries of {name}"
                )
        found = loadmat(io.BytesIO(data))
        variables = {k: _unwrapped(x) for k, x in found.items() if not k.startswith("__")}
    read_variables(variables, draft)


def _unwrapped(value: Any) -> Any:
    """A struct as a mapping."""
    if type(value).__name__ == "MatlabOpaque":
        raise InputError("it holds a MATLAB object; save its matrices, as dssdata gives them")
    if isinstance(value, np.ndarray) and value.dtype.names and value.size == 1:
        return {name: _unwrapped(value[name].flat[0]) for name in value.dtype.names}
    return value


def read_archive(data: bytes, draft: Draft) -> None:
    """An .xlsx workbook or an .npz file."""
    with foreign("a workbook"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.enforce(sum(m.file_size for m in archive.infolist()), limits.FILE_BYTES, _UNPACKED)
        names = archive.namelist()
        if not all(name.endswith(".npy") for name in names):
            from .workbooks import worksheet

            grid = worksheet(data, draft.options.sheet)
        else:
            grid, variables = None, {name[:-4]: _array(archive.open(name)) for name in names}
            if {"format", "shape", "data"} <= variables.keys():  # as scipy.sparse.save_npz writes
                from scipy.sparse import load_npz

                limits.enforce(max(variables["shape"]), limits.DIMENSION, "the dimension")
                variables = {"A": load_npz(io.BytesIO(data))}
    if grid is None:
        read_variables(variables, draft)
    else:
        from .tables import read_grid

        read_grid(grid, draft)


def unpacked(data: bytes) -> bytes:
    """From gzip, bzip2 or xz, in which R saves its files and collections keep their matrices."""
    import bz2
    import gzip
    import lzma

    opener: Any = {b"\x1f": gzip.open, b"B": bz2.open}.get(data[:1], lzma.open)
    with foreign("a compressed file"), opener(io.BytesIO(data)) as stream:
        return limited(stream, _UNPACKED)


def read_r(data: bytes, draft: Draft) -> None:
    """An .rda file, which holds named variables, or an .rds file, which holds one value."""
    import rdata

    def bounded(expand: Any, state: Any) -> Any:
        """R stores 1:n in a few bytes."""
        limits.enforce(int(state.value[0]), limits.DENSE_ENTRIES, "the number of entries")
        return expand(state)

    expanders = {
        name: partial(bounded, expand) if name.startswith(b"compact_") else expand
        for name, expand in rdata.parser.DEFAULT_ALTREP_MAP.items()
    }
    with foreign("a file of R"):
        parsed = rdata.parser.parse_data(data, altrep_constructor_dict=expanders)
        found = _from_r(rdata.conversion.convert(parsed))
    if isinstance(found, dict):
        read_variables(found, draft)
    else:
        read_object(found, draft)


def _from_r(value: Any) -> Any:
    """Lists as mappings, and the sparse matrices of the package Matrix as SciPy's."""
    if isinstance(value, list):
        value = {str(k): item for k, item in enumerate(value, 1)}
    if isinstance(value, dict):
        return {str(name): _from_r(item) for name, item in value.items()}
    if isinstance(value, SimpleNamespace) and "dgCMatrix" in getattr(value, "class", ()):
        from scipy.sparse import csc_array

        matrix = csc_array((value.x, value.i, value.p), shape=tuple(map(int, value.Dim)))
        matrix.check_format()
        names, header = ([] if side is None else list(map(str, side)) for side in value.Dimnames)
        return Labelled(matrix, names, header)
    return value
