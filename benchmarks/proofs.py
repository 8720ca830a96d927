"""Times proofs for every n: beside the start-up of `analyze`, and with a padded library.

python benchmarks/proofs.py
"""

import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from exactpos.decide.every_size.argument import Gap, argued
from exactpos.decide.every_size.library import Lemma, Library, standard
from exactpos.kernel.reading import Context
from exactpos.kernel.syntax import parse
from exactpos.kernel.terms import substitute
from exactpos.language.stating import written
from exactpos.papers.files import read_claims

SAMPLE = Path(__file__).parent.parent / "tests" / "claims" / "literature.toml"
# Each copy of a lemma is about another function of its matrices, as new knowledge would be.
_WRAPPERS = ["adj({})", "exp({})", "abs({})", "diag_part({})", "hadamard({0}, {0})"]
_WRAPPERS += [f"adj({wrapper})" for wrapper in _WRAPPERS[1:]]


def true_claims() -> list[Any]:
    return [claim for claim in read_claims(SAMPLE).theorems if claim.note.startswith("True")]


def padded() -> Library:
    """Ten times the size. The copies are instances of true lemmas, and lead to no new proof."""
    library = Library(standard().lemmas.values())
    for lemma in standard().lemmas.values():
        claim = lemma.claim
        squares = [x for x in claim.variables.values() if len(set(x.type.dims)) == 1]
        for k, wrapper in enumerate(_WRAPPERS):
            term = parse(wrapper.format("X"))
            values = {x: Context({"X": x}).term(term) for x in squares}
            copy = claim.mapped(lambda f: substitute(f, values), claim.size)  # noqa: B023
            padding = Lemma(f"{lemma.name}-{k}", statement=written(copy), by_name=not squares)
            library.add(padding.indexed())
    return library


def searching(make: Callable[[], Library]) -> float:
    """CPU seconds for the sample's true claims."""
    library, claims = make(), [claim.statement.claim for claim in true_claims()]
    start = time.process_time()
    for claim in claims:
        try:
            argued(claim, [], [], library)
        except Gap:
            continue
    return time.process_time() - start


def cpu_seconds(*arguments: str) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([sys.executable, *arguments], capture_output=True, check=False)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    start_up = min(cpu_seconds("-m", "exactpos", "analyze", "[-3 1; 1 -3]") for _ in range(5))
    options = ["--size", "all", "--timeout", "10"]
    times = [cpu_seconds("-m", "exactpos", "prove", str(c), *options) for c in true_claims()]
    median = statistics.median(times)
    print(f"median proof {median:.2f} s, start-up {start_up:.3f} s: {median / start_up:.1f} times")
    plain, large = (
        float(subprocess.check_output([sys.executable, __file__, which]))
        for which in ("standard", "padded")
    )
    print(
        f"search {plain:.1f} s, with ten times the lemmas {large:.1f} s: {large / plain:.2f} times"
    )


if __name__ == "__main__":
    if sys.argv[1:]:
        print(searching({"standard": standard, "padded": padded}[sys.argv[1]]))
    else:
        main()
