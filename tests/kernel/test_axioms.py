"""Each axiom, at random exact matrices. The rules for one size share nothing with its uses."""

from contextlib import suppress

import numpy as np
import pytest

from exactpos.algebra import solver
from exactpos.decide.guessing.batches import Batch
from exactpos.decide.guessing.meeting import Effort as Draws
from exactpos.decide.guessing.meeting import Problem
from exactpos.decide.guessing.rounding import Rounding
from exactpos.decide.guessing.shortfalls import Judge
from exactpos.decide.prover import Effort, decide
from exactpos.decide.statements import is_analytic, written_values
from exactpos.decide.witnesses import with_witnesses
from exactpos.kernel.calculus.axioms import AXIOMS, axiom
from exactpos.kernel.rejection import TooLarge
from exactpos.kernel.terms import constant, make, parts_of, substitute
from exactpos.kernel.unfolding import Unfolding


def at_size(name, n, m):
    return axiom(name).at({"n": n, "m": m, "q": 2})


def instances(claim, seed):
    """Floats propose points that meet the hypotheses, and they are rounded to rationals."""
    mentions = [make("defined", x) for x in claim.variables.values()]
    given = [f.args[seed % 2] if f.op == "or" else f for f in claim.given]
    problem = Problem([*given, *mentions], {}, seed)
    if not problem.variables:
        yield {}
        return
    points = problem.solutions(Judge(1e-2, 1e-10), Draws(200, 10, 20, 2))
    rounding = Rounding(problem.formula, problem.variables)
    for k in range(len(next(iter(points.values()), ()))):
        yield from list(rounding.near({x: values[k] for x, values in points.items()}))[1:2]


def in_floats(claim, values):

    batch = Batch(1, {}, lambda x: np.array([values[x.name]], dtype=float))
    return [
        [Judge(1e-12, 1e-6).passes(batch, f)[0] for f in fs] for fs in (claim.given, claim.show)
    ]


@pytest.mark.parametrize("name", AXIOMS)
def test_each_axiom_holds_at_random_exact_matrices(name):
    applied = 0
    for n, m in ((1, 2), (2, 1), (3, 2)):
        claim = at_size(name, n, m)
        for values in instances(claim, n):
            with suppress(TooLarge):
                evidence = with_witnesses(claim, {"values": written_values(values)})
                unfolding = Unfolding(claim, evidence)
                meets, (is_met, is_shown) = unfolding.hypotheses(), in_floats(claim, values)
                if meets.holds is True or (meets.fails is not True and all(is_met)):
                    applied += 1
                    holds = unfolding.restricted(unfolding.conclusion().holds)
                    # An equation between irrational numbers is met within their enclosures.
                    is_met_somewhere = unfolding.meaning.choices and holds is not False
                    assert holds is not False, values
                    assert not is_met_somewhere or solver.solve(holds, 1) != "unsat", values
                    assert holds is True or all(is_shown), values
    assert applied >= 3


def is_polynomial(name):
    formulas = axiom(name).formulas
    ops = {x.op for x in parts_of(*formulas)}
    return not is_analytic(*formulas) and not ops & {"rho", "abscissa", "posdef", "list"}


@pytest.mark.parametrize("name", [x for x in AXIOMS if AXIOMS[x].fact and is_polynomial(x)])
def test_a_polynomial_fact_is_proved_at_small_sizes_without_the_ledger_tests(name):
    for size in (1, 2):
        claim = at_size(name, size, 1)
        if order := claim.variables.get("p"):
            claim = claim.mapped(lambda term: substitute(term, {order: constant(1)}), size)
        assert decide(claim, Effort(use_m_matrix_facts=False))
