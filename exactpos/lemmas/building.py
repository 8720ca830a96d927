"""From the files of this folder to the stored library. docs/lemmas.md has their keys."""

import hashlib
import json
import tomllib
from collections.abc import Iterator
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, NamedTuple

from ..claims.every_size import as_lemma, told
from ..claims.propositions import Proposition
from ..decide.every_size.argument import Gap
from ..decide.every_size.library import STORE, Lemma, Library, proofs_of, standard
from ..kernel.calculus.axioms import AXIOMS
from ..kernel.certificate import FORMAT, check

# A lemma may use those of earlier files, and earlier ones of its own.
SUBJECTS = (
    "order",
    "determinants",
    "m-matrices",
    "perron-frobenius",
    "norms",
    "splittings",
    "blocks",
    "lyapunov",
    "exponential",
)
_DECLARATIONS = {
    "u, v, w, x": "n x 1",
    "y, z": "m x 1",
    "X, Y": "n x m",
    "Z": "m x q",
    "W": "p x n",
    "V": "m x n",
    "Q": "m x m",
    "S": "1 x 1",
    "k": "nat",
}


class Entry(NamedTuple):
    subject: str
    name: str
    fields: dict[str, Any]

    @property
    def digest(self) -> str:
        own = {key: self.fields.get(key) for key in ("given", "show", "let", "where", "proof")}
        return hashlib.sha256(json.dumps(own).encode()).hexdigest()[:12]

    @property
    def proposition(self) -> Proposition:
        fields = {key: x for key, x in self.fields.items() if key not in ("on", "by_name")}
        let = {name: kind for names, kind in _DECLARATIONS.items() for name in names.split(", ")}
        let = {name: kind for name, kind in let.items() if name not in fields.get("where", {})}
        return Proposition(self.name, **fields | {"let": let | fields.get("let", {})})

    def annotated(self, lemma: Lemma) -> Lemma:
        hints = {key: x for key, x in self.fields.items() if key in ("text", "on", "by_name")}
        usual: dict[str, Any] = {"text": "", "on": [], "by_name": False}
        return replace(lemma, subject=self.subject, digest=self.digest, **usual | hints).indexed()


def entries() -> Iterator[Entry]:
    """An axiom has one too, which says where it belongs and how it is searched for."""
    for subject in SUBJECTS:
        text = Path(__file__).with_name(f"{subject}.toml").read_text(encoding="utf-8")
        yield from (Entry(subject, *item) for item in tomllib.loads(text).items())


def require_proved(library: Library) -> None:
    steps = [{"fact": "0 = 0", "by": "identity"}]
    evidence = {"rule": "steps", "lemmas": proofs_of(library.lemmas.values()), "steps": steps}
    statement = {"property": "every-size", "show": ["0 = 0"]}
    check({"format": FORMAT, "statement": statement, "verdict": "proved", "evidence": evidence})


def rebuild(reuse: bool) -> int:
    """The number of lemmas that were left out, for want of a proof."""
    stored, library, failures = standard().lemmas if reuse else {}, Library(), 0
    kept = set(AXIOMS)
    for entry in entries():
        old = stored.get(entry.name)
        if entry.name in AXIOMS:
            facts = list(filter(None, [AXIOMS[entry.name].fact]))
            lemma = Lemma(entry.name, rests_on=facts, restates_the_ledger=bool(facts))
        elif old and old.digest == entry.digest and kept & library.lemmas.keys() >= set(old.uses):
            lemma = old
        else:
            try:
                lemma = as_lemma(entry.proposition, library)
            except Gap as gap:
                print(f"{entry.name}: {told(gap)}", flush=True)
                failures += 1
                continue
        if old and old.statement == lemma.statement:
            kept.add(entry.name)
        library.add(entry.annotated(lemma))
    records = (
        {key: x for key, x in asdict(lemma).items() if x} for lemma in library.lemmas.values()
    )
    STORE.write_text("[\n" + ",\n".join(map(json.dumps, records)) + "\n]\n", encoding="utf-8")
    require_proved(library)
    return failures
