"""A model E x' = Ax + Bu, solved for x'."""

from .. import limits
from ..algebra.elimination import solve
from ..algebra.matrices import Matrix, RationalMatrix, identity
from ..algebra.rational_functions import symbols_of, to_term
from ..errors import InputError
from ..language.building import ZERO, apply
from .draft import Draft


def solve_descriptor(draft: Draft) -> None:
    matrices, descriptor = draft.matrices, draft.matrices.pop("E")
    size, shape = matrices["A"].height, f"{descriptor.height}×{descriptor.width}"
    if shape != f"{size}×{size}":
        raise InputError(f"E is {shape}, but it must be {size}×{size}")
    if descriptor == identity(size):
        return
    limits.enforce(_bits(descriptor), limits.DESCRIPTOR_BITS, "the size of E^-1 A in bits")
    for name in ("A", "B", "Bdot"):
        if name not in matrices or matrices[name].height != size:
            continue  # a wrong shape is reported with the others
        if (solved := solve(descriptor, matrices[name])) is None:
            raise InputError("E is singular, so E x' = Ax has constraints, which are not supported")
        matrices[name], determinant = solved
        if symbols_of(determinant):
            draft.needs.append(apply("!=", to_term(determinant), ZERO))
    draft.places, draft.is_oriented = 0, True
    draft.notes.append("the model has a matrix E, so A stands for E^-1 A, and any B for E^-1 B")


def _bits(descriptor: Matrix) -> int:
    """An estimate: the rows that E couples fill in, with entries as long as its determinant."""
    coupled = [i for i, row in enumerate(descriptor.rows()) if row.keys() - {i}]
    length = len(coupled)
    if isinstance(descriptor, RationalMatrix):
        rows = (descriptor.integers.rows[i].numerators for i in coupled)
        length = sum(max(map(abs, row)).bit_length() for row in rows)
    return len(coupled) * descriptor.width * length
