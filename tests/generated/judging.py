"""Sets the product's verdicts on generated claims against the naive evaluator.

python -m tests.generated.judging 0 50000     # the long mode: seeds from, and up to
"""

import random
import signal
import sys
from collections import Counter
from contextlib import suppress
from fractions import Fraction
from functools import partial

import exactpos
from exactpos.claims.every_size import at_every_size
from exactpos.claims.proving import Proof, requested_sizes
from exactpos.claims.sized import at_size, is_general, warm_up
from exactpos.decide.verdict import as_kind, together
from exactpos.kernel.claims import read_claim
from exactpos.language.stating import read_stated, written
from tests.generated import claims
from tests.generated.naive import Irrational, Point, both


def truths(claim, sizes, chance, values=()):
    """Of the hypotheses and of the conclusion, at these values and at random ones for the rest."""
    point = Point(dict(values), sizes, claim.definitions)
    for k, kind in enumerate(claim.variables):
        point.values.setdefault(k, claims.random_value(kind, point, chance))
    return both(point.truth(f, {}) for f in claim.given), point.truth(claim.show, {})


def require_true(claim, settings, points=12):
    chance = random.Random(0)
    for sizes in settings:
        for _ in range(points):
            with suppress(Irrational):
                given, shown = truths(claim, sizes, chance)
                assert given is False or shown is True, f"it was proved, and fails at {sizes}"


def exact(value):
    try:
        return list(map(exact, value)) if isinstance(value, list) else Fraction(value)
    except ValueError:
        raise Irrational from None


def require_refuted(claim, names, counterexample, settings):
    def fits(value, kind, sizes):
        shape = [len(value), len(value[0])] if isinstance(value, list) else None
        return shape == (None if isinstance(kind, str) else [sizes.get(d, d) for d in kind])

    with suppress(Irrational):
        values = {names.index(name): exact(x) for name, x in (counterexample or {}).items()}
        fitting = (
            s for s in settings if all(fits(x, claim.variables[k], s) for k, x in values.items())
        )
        outcomes = [truths(claim, sizes, random.Random(0), values) for sizes in fitting]
        assert (True, False) in outcomes, f"{counterexample} is no counterexample"


def settings_at(sizes, largest_m=None):
    return [{"n": n, "m": m} for n in sizes for m in range(1, (largest_m or n) + 1)]


def lean(theorem):
    """As `prove`, without its second and longer searches."""
    argument = at_every_size(theorem, 20) if is_general(theorem) else None
    sizes = {n: at_size(theorem, n) for n in requested_sizes(theorem, None)}
    return as_kind(Proof, together(sizes.values(), ""), sizes=sizes, argument=argument)


def judged(claim, style, size=None):
    """The product's proof, once the evaluator has agreed with each of its verdicts."""
    writer = claims.Writer(claim, style)
    fields = writer.keywords()
    try:
        theorem = exactpos.Theorem("generated", **fields, sizes=[1, 2])
        require_read_back(theorem)
        proof = (lean if size == "lean" else partial(exactpos.prove, size=size))(theorem)
        for n, verdict in proof.sizes.items():
            if verdict.verdict == "proved":
                require_true(claim, settings_at([n]))
            elif verdict.verdict == "refuted":
                require_refuted(claim, writer.variables, verdict.counterexample, settings_at([n]))
        if proof.argument is not None and proof.argument.verdict == "proved":
            require_true(claim, settings_at([1, 2, 3], 3), points=5)
        assert all(map(exactpos.verify, proof.certificates))
    except Exception as error:
        error.add_note(repr(fields))
        raise
    return proof


def require_read_back(theorem):
    claim = theorem.statement.claim
    assert read_claim(written(claim))[0] == claim
    assert exactpos.Theorem("again", **read_stated(str(theorem))).statement.claim == claim, theorem


def variants(claim, seed):
    """The same claim: renamed, reordered, inlined, and with an unused definition."""
    return [
        (claim, seed + 1),
        (claims.Generated(claim.given[::-1], claim.show, claim.variables, claim.definitions), seed),
        (claims.inlined(claim), seed),
        (claims.with_unused_definition(claim, seed), seed),
    ]


class TooSlow(BaseException):
    pass


def too_slow(*_):
    raise TooSlow


def verdicts_on(seed):
    claim = claims.generated(seed)
    verdicts = [judged(claim, seed, "lean").verdict]
    if seed % 4 == 0:
        verdicts.append(judged(*variants(claim, seed)[seed // 4 % 4], "lean").verdict)
    assert not {"proved", "refuted"} <= set(verdicts), "a variant has the other verdict"
    return verdicts


def main(first, last):
    tally = Counter()
    signal.signal(signal.SIGPROF, too_slow)
    for seed in range(first, last):
        try:
            signal.setitimer(signal.ITIMER_PROF, 1, 1)
            verdicts = verdicts_on(seed)
        except TooSlow:
            verdicts = ["too slow"]
        except Exception as error:
            print(f"seed {seed}: {error!r}", *getattr(error, "__notes__", ()), flush=True)
            verdicts = ["disagreement"]
        signal.setitimer(signal.ITIMER_PROF, 0)
        tally[verdicts[0]] += 1
    print(dict(tally))
    return bool(tally["disagreement"])


if __name__ == "__main__":
    warm_up()
    sys.exit(main(*map(int, sys.argv[1:])))
