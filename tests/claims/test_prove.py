import os
import signal
import time

import pytest

import exactpos
from exactpos import Theorem, Verdict
from exactpos.jobs import Pool
from tests import oracles
from tests.oracles import EXAMPLES

STABLE = ["metzler(A)", "hurwitz(A)"]


@pytest.mark.parametrize(
    "identifier", ["inverse:theorem-6", "inverse:theorem-7", "inverse:theorem-10", "pade:remark-5"]
)
def test_the_papers_counterexamples_are_found_without_hints(identifier):
    proof = exactpos.prove(identifier, hints=False)
    assert (proof.verdict, proof.trust) == ("refuted", "kernel")
    assert all(len(entry) <= 5 for row in proof.counterexample["A"] for entry in row)
    assert exactpos.prove(identifier, hints=False).counterexample == proof.counterexample


def test_the_inverse_is_nonpositive_up_to_size_6_by_parametrisation():
    proof = exactpos.prove(given=STABLE, show="nonneg(-inv(A))", size="1..6")
    assert [(v.verdict, v.trust) for v in proof.sizes.values()] == [("proved", "kernel")] * 6
    assert proof.sizes[6].certificate["evidence"]["parametrise"] == {"A": "hurwitz"}


def test_a_refutation_names_the_conclusion_and_the_sizes_that_hold(cli):
    given = [part for text in STABLE for part in ("--given", text)]
    outcome = cli(
        "prove",
        *given,
        "--show",
        "trace(A) < 0",
        "--show",
        "metzler(-A^2)",
        "--size",
        "4",
        "--json",
    )
    assert (outcome.code, list(outcome.json["sizes"])) == (1, ["4"])
    assert "metzler(-A^2) fails" in outcome.json["reason"]
    assert "holds for n = 1, 2; it first fails at n = 3" in outcome.json["reason"]
    matrix = oracles.exact(outcome.json["counterexample"]["A"])
    assert oracles.is_metzler(matrix)
    assert oracles.is_hurwitz(matrix)
    assert not oracles.is_metzler(oracles.scaled(oracles.product(matrix, matrix), -1))


def test_minimal_tells_needed_hypotheses_from_idle_ones():
    proof = exactpos.prove(
        given=[*STABLE, "trace(A) < 0"], show="nonneg(-inv(A))", size="1..2", minimal=True
    )
    assert [v.verdict for v in proof.without.values()] == ["refuted", "refuted", "proved"]


@pytest.mark.parametrize(
    ("given", "show", "size", "cause"),
    [
        (["nonneg(A)", "hurwitz(A)"], "A = I", "1..2", "vacuous"),
        (["metzler(A)"], "A*inv(A) = I", "1..2", "undefined"),
        (["h > 0", "h < 0"], "A = I", "all", "vacuous"),
    ],
)
def test_vacuous_and_undefined_claims_are_not_proved(given, show, cause, size):
    proof = exactpos.prove(given=given, show=show, size=size)
    assert (proof.verdict, cause in proof.reason) == ("undecided", True)


def test_small_sizes_are_no_proof_for_all():
    proof = exactpos.prove(given=STABLE, show="size(A) < 5", size="all")
    assert (proof.verdict, "n = 1..4" in proof.reason) == ("undecided", True)


def test_a_claim_file_is_proved_and_audited(cli):
    data = cli("prove", EXAMPLES / "claims.toml", "--json").json
    assert [claim["verdict"] for claim in data["claims"].values()] == [
        "proved",
        "refuted",
        "proved",
    ]
    items = cli("audit", EXAMPLES / "claims.toml", "--json").json["items"]
    assert [item["status"] for item in items] == ["proved", "refuted", "proved"]
    assert items[1]["repair"]["status"] == "cited"


def test_declared_vectors_and_scalars(tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text(
        '[[claim]]\nname = "gain"\nvectors = ["x"]\nscalars = ["K"]\n'
        'given = ["nonneg(A)", "nonneg(x)", "K > 0"]\nshow = "nonneg(K*A*x)"\n'
    )
    assert exactpos.prove(path, size="all")
    assert exactpos.check(f"{path}:gain", "[1 2; 3 4]")


@pytest.mark.parametrize(
    ("show", "complaint"),
    [
        ("nonneg(A +* B)", "nonneg(A +* B)\n            ^"),
        ("metzlr(A)", "did you mean metzler"),
        ("nonneg(A + 1)", "a matrix cannot be added to a scalar"),
        ("__import__('os').system('true')", "unexpected"),
        ("A + I", "a condition"),
        ("A[1, 5] > 0", "from 1 to"),
    ],
)
def test_bad_claims(cli, show, complaint):
    outcome = cli("prove", "--show", show)
    assert (outcome.code, complaint in outcome.err) == (2, True), outcome.err


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ("[a]\nshwo = 'A = A'", "a: unknown key 'shwo'; did you mean show"),
        ("[a]\nshow = 3", "a: show: it must be text"),
        ("", "no claim"),
        ("show = ", "mine.toml"),
    ],
)
def test_bad_claim_files(cli, tmp_path, content, complaint):
    (tmp_path / "mine.toml").write_text(content)
    outcome = cli("prove", tmp_path / "mine.toml")
    assert (outcome.code, complaint in outcome.err) == (2, True), outcome.err


def misbehaving(action):
    def for_order(order):
        if order == 2:
            action()
        return Verdict("proved", "it is trivial", "algebra")

    return Theorem("trivial", for_order=for_order)


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        (lambda: os.kill(os.getpid(), signal.SIGKILL), "worker died"),
        (lambda: time.sleep(600), "time limit"),
    ],
)
def test_a_job_that_dies_or_hangs_is_undecided_and_the_others_stand(action, cause):
    proof = exactpos.prove(misbehaving(action), size="1..3", jobs=2, timeout=5)
    assert [v.verdict for v in proof.sizes.values()] == ["proved", "undecided", "proved"]
    assert cause in proof.reason


@pytest.mark.parametrize("jobs", [1, 2])
def test_an_interrupt_keeps_what_is_finished(jobs):
    parent = os.getpid()

    def interrupting():
        yield "partial"
        time.sleep(1)
        os.kill(parent, signal.SIGINT)
        time.sleep(600)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        runs = Pool(jobs).run([lambda: iter(["finished"]), interrupting], "")
    finally:
        signal.signal(signal.SIGINT, previous)
    assert (runs[0].result, runs[1].cut_short) == ("finished", "it was interrupted")


def test_the_same_jobs_run_on_a_dask_cluster():
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as cluster:
        address = cluster.scheduler_address
        proof = exactpos.prove(
            given=STABLE, show="real_spectrum(A)", scheduler=address, timeout=120
        )
        dying = misbehaving(lambda: os.kill(os.getpid(), signal.SIGKILL))
        survived = exactpos.prove(
            Theorem("t", for_order=lambda p: dying.for_order(p)), size="1..3", scheduler=address
        )
    assert [v.verdict for v in proof.sizes.values()] == ["proved", "proved", "refuted"]
    assert [v.verdict for v in survived.sizes.values()] == ["proved", "undecided", "proved"]


def test_an_abbreviation_in_a_file_is_read_as_written(tmp_path):
    path = tmp_path / "claims.toml"
    path.write_text("""where = { T = "A'" }\nshow = "T = A"\n""")
    assert exactpos.prove(path).verdict == "refuted"
    path.write_text('where = { T = [[0.1, "1/2"], [0, 1]], c = 0.1 }\nshow = "det(T) = c"\n')
    assert exactpos.prove(path)
