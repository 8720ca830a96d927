"""Each row: our side and its peer, as functions that prepare and then return the work to time.

The work returns an answer, and the two sides' answers must agree.
"""

import random
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import exactpos

Work = Callable[[], Any]
EXAMPLES = Path(__file__).parent.parent / "examples"


class Row(NamedTuple):
    """`reach` is the largest ratio of our time to the peer's that meets the aim."""

    name: str
    ours: Callable[[], Work]
    peer_name: str = ""
    peer: Callable[[], Work] | None = None
    reach: float | None = None


def positive_array(size: int, discrete: bool) -> Any:
    array = np.random.default_rng(size).integers(1, 10**4, (size, size)) / 10**4
    if discrete:  # near the boundary, and with some row sums above 1
        return np.floor(array / array.sum(axis=1).mean() * 10**4 + 0.4) / 10**4
    np.fill_diagonal(array, 0)
    np.fill_diagonal(array, -round(array.sum(axis=1).mean() + 0.5, 4))
    return array


def certified(verdict: exactpos.Verdict) -> bool:
    if verdict.trust != "kernel":
        raise RuntimeError(f"not certified: {verdict.reason}")
    return bool(verdict)


def full_precision(size: int, signs: list[int], discrete: bool, stable: bool) -> Any:
    """Entries over six decades, shifted or scaled to lie 0.1% to one side of the boundary.

    Neither the sums of the rows nor the trace give the answer away.
    """
    chance = np.random.default_rng(size)
    array = 10 ** chance.uniform(-3, 3, (size, size)) * chance.choice(signs, (size, size))
    values, factor = np.linalg.eigvals(array), 1.001 if stable else 0.999
    if discrete:
        return array / (abs(values).max() * factor)
    return array - values.real.max() * factor * np.eye(size)


def our_stability(make: Callable[[], Any], discrete: bool) -> Work:
    array, test = make(), exactpos.is_schur if discrete else exactpos.is_hurwitz
    return lambda: certified(test(array))


def float_stability(make: Callable[[], Any], discrete: bool) -> Work:
    array = make()

    def is_stable() -> bool:
        values = np.linalg.eigvals(array)
        return bool((abs(values) - 1 if discrete else values.real).max() < 0)

    return is_stable


def beside_eigvals(what: str, make: Callable[[], Any], discrete: bool, reach: float) -> Row:
    return Row(
        f"{'is_schur' if discrete else 'is_hurwitz'}, dense, {what}",
        partial(our_stability, make, discrete),
        "numpy eigvals",
        partial(float_stability, make, discrete),
        reach,
    )


def compartments(size: int, offsets: list[int], stable: bool) -> Any:
    """Rates over six decades, in units of their own. Each state loses or gains 0.1% of its flow."""
    from scipy.sparse import diags

    chance = np.random.default_rng(size)
    rates = diags([10 ** chance.uniform(-3, 3, size - abs(k)) for k in offsets], offsets)
    outflows = diags(rates.T @ np.ones(size) * (1.001 if stable else 0.999))
    units = 10 ** chance.uniform(-1, 1, size)
    return (diags(units) @ (rates - outflows) @ diags(1 / units)).tocsc()


def sparse_solve(make: Callable[[], Any]) -> Work:
    from scipy.sparse.linalg import spsolve

    matrix = make()
    return lambda: bool(spsolve(matrix, -np.ones(matrix.shape[0])).min() > 0)


def beside_spsolve(shape: str, offsets: list[int], stable: bool) -> Row:
    make = partial(compartments, 200_000, offsets, stable)
    return Row(
        f"is_hurwitz, sparse {shape}, {'un' * (not stable)}stable, n = 200,000",
        partial(our_stability, make, False),
        "SciPy spsolve",
        partial(sparse_solve, make),
        5,
    )


def whole_analysis(make: Callable[[], Any]) -> Work:
    matrix = make()
    return lambda: certified(exactpos.analyze(matrix).stable)


def beside_the_verdict(what: str, make: Callable[[], Any]) -> Row:
    ours, peer = partial(whole_analysis, make), partial(our_stability, make, False)
    return Row(f"analyze, {what}", ours, "is_hurwitz", peer, 2)


def normalised() -> Any:
    """Its rows sum to 1 but for rounding, so the last digits decide."""
    array = np.random.default_rng(0).random((1000, 1000))
    return array / array.sum(axis=1, keepdims=True)


def sympy_matrix(array: Any) -> Any:
    import sympy

    return sympy.Matrix([[sympy.Rational(repr(x)) for x in row] for row in array.tolist()])


def sympy_stability() -> Work:
    matrix = sympy_matrix(positive_array(100, False))
    return lambda: min(matrix.charpoly().all_coeffs()) > 0


def generator(size: int) -> Any:
    whole = np.random.default_rng(1).integers(1, 10**4, (size, size))
    np.fill_diagonal(whole, 0)
    np.fill_diagonal(whole, -whole.sum(axis=1))
    return whole


def our_boundary() -> Work:
    array = generator(500) / 10**4
    return lambda: certified(exactpos.is_hurwitz(array))


def flint_boundary() -> Work:
    from flint import fmpq_mat

    matrix = fmpq_mat(generator(500).tolist()) / 10**4
    return lambda: min(matrix.charpoly().coeffs()) > 0


def sparse_file(size: int) -> Work:
    """A ring with random shortcuts, scaled so that neither its rows nor its columns dominate."""
    chance, lines = random.Random(0), []
    units = [chance.choice((1, 2, 4, 5)) for _ in range(size)]
    for i in range(size):
        rates = {
            j: chance.randint(1, 999)
            for j in ((i + 1) % size, *chance.sample(range(size), 3))
            if j != i
        }
        entries = rates | {i: -sum(rates.values()) - chance.randint(1, 99)}
        lines += [
            f"{i + 1} {j + 1} {a * units[i] / units[j] / 1000:.6f}" for j, a in entries.items()
        ]
    folder = tempfile.TemporaryDirectory()
    header = f"%%MatrixMarket matrix coordinate real general\n{size} {size} {len(lines)}\n"
    Path(folder.name, "a.mtx").write_text(header + "\n".join(lines))
    return lambda: certified(exactpos.is_hurwitz(Path(folder.name, "a.mtx")))


def general_array() -> Any:
    return np.random.default_rng(2).integers(-9, 10, (60, 60))


def our_counts() -> Work:
    array = general_array()
    return lambda: exactpos.analyze(array, only="stable", spectrum=True).spectrum.left


def sympy_counts() -> Work:
    matrix = sympy_matrix(general_array())

    def count() -> int:
        import sympy

        reach = 9 * 60
        return int(matrix.charpoly().count_roots(-reach - reach * sympy.I, reach * sympy.I))

    return count


def ladder(stages: int) -> str:
    return "V1 1 0 {v(t)}\n" + "".join(
        f"R{k} {k} {k + 1}\nC{k} {k + 1} 0\n" for k in range(1, stages + 1)
    )


def star(branches: int) -> str:
    return "V1 1 0 {v(t)}\nR0 1 2\n" + "".join(
        f"R{k} 2 {k + 2}\nC{k} {k + 2} 0\n" for k in range(1, branches + 1)
    )


def at_numbers(matrix: Any) -> list[str]:
    return [
        str(x)
        for x in matrix.subs(
            {s: len(str(s)) + sum(map(ord, str(s))) % 11 for s in matrix.free_symbols}
        )
    ]


def our_netlist(netlist: str) -> Work:
    return lambda: exactpos.load(netlist, dialect="lcapy")


def lcapy_netlist(netlist: str) -> Work:
    import lcapy

    return lambda: lcapy.Circuit(netlist).ss


def comparable(answer: Any) -> Any:
    """State equations are compared at numbers, after the clock has stopped."""
    if hasattr(answer, "B") and hasattr(answer, "A"):
        return [at_numbers(getattr(m, "sympy", m)) for m in (answer.A, answer.B)]
    return answer


def network(nodes: int) -> Work:
    """Every node has a capacitor, so A is sparse and grows like the number of nodes."""
    chance = random.Random(0)
    cards = [
        f"C{k} {k} 0 {chance.randint(1, 99)}n\nR{k} {k} {k + 1} {chance.randint(1, 99)}k"
        for k in range(1, nodes + 1)
    ]
    cards += [
        f"Rx{k} {k} {chance.randint(k + 1, nodes)} {chance.randint(1, 99)}k"
        for k in range(1, nodes)
    ]
    netlist = "network\n" + "\n".join(cards) + f"\nV1 {nodes + 1} 0 1\n.end"
    return lambda: [
        certified(v)
        for v in exactpos.analyze(netlist, only=["positive", "stable"]).properties.values()
    ]


def our_steps() -> Work:
    return lambda: round(
        float(exactpos.steps(EXAMPLES / "chain.toml", "pade:3").positive[0].high), 6
    )


def sympy_steps() -> Work:
    import sympy

    a, h = exactpos.load(EXAMPLES / "chain.toml").A, sympy.Symbol("h")

    def first_sign_change() -> float:
        even, odd = sympy.eye(5) + (h * a) ** 2 / 10, h * a / 2 + (h * a) ** 3 / 120
        entries = ((even - odd).expand().inv() * (even + odd)).applyfunc(sympy.cancel)
        roots = (r for x in entries for r in sympy.Poly(sympy.numer(x), h).real_roots())
        return round(float(min(root for root in roots if root > 0)), 6)

    return first_sign_change


def our_proof(size: int) -> Work:
    return lambda: certified(
        exactpos.prove(given=["metzler(A)", "hurwitz(A)"], show="nonneg(-inv(A))", size=size)
    )


def z3_proof(size: int) -> Work:
    """The claim as stated: the minors of -A are positive, and yet a cofactor is negative."""
    import z3

    def minor(rows: list[list[Any]]) -> Any:
        terms = (
            [
                (-1) ** j * x * minor([r[:j] + r[j + 1 :] for r in rows[1:]])
                for j, x in enumerate(rows[0])
            ]
            if rows
            else [1]
        )
        return z3.Sum(terms)

    def unsatisfiable() -> bool:
        states, solver = range(size), z3.SolverFor("QF_NRA")
        m = [z3.RealVector(f"m{i}", size) for i in states]
        solver.add(*(m[i][j] <= 0 for i in states for j in states if i != j))
        solver.add(*(minor([row[: k + 1] for row in m[: k + 1]]) > 0 for k in states))
        cofactors = (
            (-1) ** (i + j) * minor([r[:j] + r[j + 1 :] for r in m[:i] + m[i + 1 :]])
            for i in states
            for j in states
        )
        solver.add(z3.Or([cofactor < 0 for cofactor in cofactors]))
        return bool(solver.check() == z3.unsat)

    return unsatisfiable


def z3_proof_with_vector(size: int) -> Work:
    """Z3 is handed v > 0 with Av < 0, and one column x of the inverse."""
    import z3

    def unsatisfiable() -> bool:
        states, solver = range(size), z3.SolverFor("QF_NRA")
        a = [z3.RealVector(f"a{i}", size) for i in states]
        v, x = z3.RealVector("v", size), z3.RealVector("x", size)
        solver.add(
            *(a[i][j] >= 0 for i in states for j in states if i != j), *(v[i] > 0 for i in states)
        )
        solver.add(*(z3.Sum([a[i][j] * v[j] for j in states]) < 0 for i in states))
        solver.add(*(z3.Sum([a[i][j] * x[j] for j in states]) == -int(i == 0) for i in states))
        solver.add(z3.Or([entry < 0 for entry in x]))
        return bool(solver.check() == z3.unsat)

    return unsatisfiable


def process(*arguments: str) -> Work:
    return lambda: (
        subprocess.run([sys.executable, *arguments], capture_output=True, check=True).returncode
    )


ROWS = [
    *(
        beside_eigvals(
            f"{what}, {'un' * (not stable)}stable, n = {size}",
            partial(full_precision, size, signs, discrete, stable),
            discrete,
            reach,
        )
        for what, signs, size, reach in (
            ("positive", [1], 1000, 0.3),
            ("any signs", [-1, 1], 150, 30),
            ("any signs", [-1, 1], 1000, 200),
        )
        for discrete in (False, True)
        for stable in (True, False)
    ),
    beside_spsolve("chain", [-1, 1], stable=True),
    beside_spsolve("chain", [-1, 1], stable=False),
    beside_spsolve("grid", [-447, -1, 1, 447], stable=True),
    beside_the_verdict("dense, n = 1000", partial(full_precision, 1000, [1], False, True)),
    beside_the_verdict("sparse chain, n = 10,000", partial(compartments, 10_000, [-1, 1], True)),
    Row(
        "is_schur, dense, rows normalised to 1, n = 1000", partial(our_stability, normalised, True)
    ),
    *(
        beside_eigvals(
            "four decimals, n = 1000", partial(positive_array, 1000, discrete), discrete, 0.3
        )
        for discrete in (False, True)
    ),
    Row(
        "is_hurwitz, dense, n = 100",
        partial(our_stability, partial(positive_array, 100, False), False),
        "SymPy charpoly",
        sympy_stability,
        1 / 50,
    ),
    Row("on the boundary, n = 500", our_boundary, "FLINT charpoly", flint_boundary, 1 / 10),
    Row(
        "sparse file, n = 100,000",
        partial(sparse_file, 100_000),
        "itself at 10,000",
        partial(sparse_file, 10_000),
        15,
    ),
    Row("root counts, dense, n = 60", our_counts, "SymPy count_roots", sympy_counts, 1 / 20),
    Row(
        "symbolic ladder of 3",
        partial(our_netlist, ladder(3)),
        "Lcapy",
        partial(lcapy_netlist, ladder(3)),
        1 / 100,
    ),
    Row(
        "symbolic star of 3",
        partial(our_netlist, star(3)),
        "Lcapy",
        partial(lcapy_netlist, star(3)),
        1 / 100,
    ),
    Row("symbolic ladder of 100", partial(our_netlist, ladder(100))),
    Row("symbolic star of 8", partial(our_netlist, star(8))),
    Row(
        "RC network, 1,000 nodes",
        partial(network, 1000),
        "itself at 100",
        partial(network, 100),
        10,
    ),
    Row("steps, Example 2, order 3", our_steps, "SymPy inverse", sympy_steps, 1 / 50),
    *(
        Row(f"-inv(A) >= 0, n = {n}", partial(our_proof, n), "Z3", partial(z3_proof, n), 1 / 100)
        for n in (4, 5, 6)
    ),
    Row(
        "-inv(A) >= 0, n = 6",
        partial(our_proof, 6),
        "Z3, given v with Av < 0",
        partial(z3_proof_with_vector, 6),
        1,
    ),
    Row(
        "analyze, whole process",
        partial(process, "-m", "exactpos", "analyze", "[-3 1; 1 -3]"),
        "import sympy",
        partial(process, "-c", "import sympy"),
        1,
    ),
    Row("the whole audit", partial(process, "-m", "exactpos", "audit")),
]
