"""Coverage-guided fuzzing, which needs the extra `fuzz`. Anything but a clear refusal is a fault.

python -m tests.generated.fuzz grammar -max_total_time=600
python -m tests.generated.fuzz kernel -max_total_time=600
"""

import json
import re
import sys
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["exactpos"]):
    from exactpos.errors import InputError
    from exactpos.kernel.certificate import check
    from exactpos.kernel.rejection import Rejected
    from exactpos.language.parsing import FUNCTIONS
    from exactpos.papers.theorem import Theorem
    from tests.generated.judging import require_read_back

WORDS = [
    *(f"{name}(" for name in FUNCTIONS),
    *"()[];,:'^*/+-<>= \n0123ABIvxikn",
    *("pi", "ones", " and ", " or ", "not ", " implies ", " iff ", "<=", "!=", "0.5", "n x m"),
]
SENTENCES = [
    "all(i, j, i != j implies A[i, j] >= x)",
    "nonneg(-inv([A v; v' 0])*ones) or det(M) = 1",
    "each_eigenvalue(s, pade(x*A, 2), s^2 = 1) iff hurwitz(A - I)",
]
STORED = sorted((Path(__file__).parents[1] / "formats" / "2").glob("certificate-*.json"))
CERTIFICATES = [path.read_text() for path in STORED if path.stat().st_size < 3000]


def altered(data, originals):
    """One of the originals, with some tokens replaced by words or by other tokens of it."""
    source = atheris.FuzzedDataProvider(data)
    tokens = re.findall(r"\w+|\W", source.PickValueInList(originals))
    while source.remaining_bytes():
        at = source.ConsumeIntInRange(0, len(tokens))
        options = source.PickValueInList([WORDS, WORDS, tokens, [source.ConsumeUnicode(1)]])
        tokens[at : at + source.ConsumeIntInRange(0, 2)] = [source.PickValueInList(options)]
    return "".join(tokens)


def grammar(data):
    theorem = Theorem(
        "fuzz", show=altered(data, SENTENCES), vectors=["v"], where={"M": "[x 1; 0 R]"}
    )
    try:
        str(theorem)
    except InputError:
        return
    require_read_back(theorem)


def kernel(data):
    try:
        certificate = json.loads(altered(data, CERTIFICATES))
    except ValueError:
        return
    with suppress(Rejected):
        check(certificate)


if __name__ == "__main__":
    target = {"grammar": grammar, "kernel": kernel}[sys.argv.pop(1)]
    atheris.Setup([*sys.argv, "-max_len=40", "-len_control=20"], target)
    atheris.Fuzz()
