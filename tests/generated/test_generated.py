"""A seeded sample of the long mode in judging.py, and certificates that have been tampered with."""

import copy
import random

import pytest

import exactpos
from exactpos.language.stating import written
from tests.generated import claims
from tests.generated.judging import judged, require_refuted, require_true, settings_at, variants

JUNK = [None, True, -1, 10**30, 1.5, "", "#t", "0", "A", "inv(0)", "[[", [], [[]], {}, {"x": 1}]


@pytest.mark.parametrize("first", range(0, 120, 20))
def test_verdicts_agree_with_the_naive_evaluator(first):
    found = {judged(claims.generated(seed), seed).verdict for seed in range(first, first + 20)}
    assert found >= {"proved", "refuted"}


@pytest.mark.parametrize("seed", range(200, 224))
def test_a_proof_for_every_n_holds_at_small_sizes(seed):
    proof = judged(claims.generated(seed), seed, "all")
    assert proof.verdict != "proved" or proof.trust is not None


@pytest.mark.parametrize("seed", range(300, 321))
def test_names_order_and_definitions_do_not_change_the_verdict(seed):
    claim = claims.generated(seed)
    verdict = judged(claim, seed).verdict
    assert {judged(*other).verdict for other in variants(claim, seed)} == {verdict}


def test_evidence_for_one_claim_proves_another_only_if_that_is_true():
    rejected = 0
    for seed in range(400, 440):
        claim = claims.generated(seed)
        verdict = judged(claim, seed).sizes.get(1)
        if verdict is None or verdict.certificate is None or "nat" in claim.variables:
            continue
        for other in (claims.mutated(claim, seed + k) for k in range(3)):
            writer = claims.Writer(other, seed)
            typed = exactpos.Theorem("other", **writer.keywords()).statement.claim
            forged = verdict.certificate | {"statement": written(typed.at({"n": 1, "m": 1}))}
            if not exactpos.verify(forged):
                rejected += 1
            elif verdict.verdict == "proved":
                require_true(other, settings_at([1]))
            else:
                require_refuted(other, writer.variables, verdict.counterexample, settings_at([1]))
    assert rejected > 5


def places(data):
    for key in list(data) if isinstance(data, dict) else range(len(data)):
        yield data, key
        if isinstance(data[key], dict | list):
            yield from places(data[key])


def test_junk_anywhere_is_rejected_or_leaves_the_same_statement(stored_certificates):
    chance = random.Random(0)
    for certificate in stored_certificates:
        original = exactpos.verify(certificate)
        for _ in range(25):
            forged = copy.deepcopy(certificate)
            holder, key = chance.choice(list(places(forged)))
            holder[key] = chance.choice(JUNK)
            found = exactpos.verify(forged)
            assert found.reason
            if found and forged["statement"] == certificate["statement"]:
                assert (found.verdict, found.text) == (original.verdict, original.text)


def test_an_unknown_key_at_any_level_is_rejected(stored_certificates):
    for certificate in stored_certificates:
        tables_of_names = ("declare", "let", "free", "sizes", "values")
        inner = (h[k] for h, k in places(certificate) if k not in tables_of_names)
        for record in [certificate, *(x for x in inner if isinstance(x, dict))][:12]:
            record["aside"] = "1"
            assert not exactpos.verify(certificate), record
            del record["aside"]
