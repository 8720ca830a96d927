"""Work under a time limit runs in another process, which must not change its result."""

import os
import pickle
import shlex
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import exactpos
from exactpos.deadline import latest

COMMANDS = [
    "analyze '[-3 1; 2 -sqrt(2)]'",
    "analyze examples/stages.csv --kind discrete --tolerance 0.01 --lyapunov",
    "analyze examples/rl.cir --gain",
    "analyze '[-log(2) a; 0 -exp(-1)]'",
    "analyze examples/hybrid.toml",
    "analyze examples/switched.toml",
    "roots 's^3 + 2s^2 + s + 2'",
    "derive stable '[-1 a; a -2]'",
    "derive step-bound examples/rc.cir --method pade:2",
    "steps examples/chain.toml --method pade:3",
    "steps examples/switched.toml --method pade:2 --quadratic '[1 0; 0 1]'",
    "discretize '[-3 1; 1 -4]' --step 1",
    "discretize '[-3 1; 1 -4]' --step 1 --method zoh",
    "discretize examples/fractional.toml --method cayley --beta 4",
    "discretize examples/fractional.toml --method grunwald-letnikov --step 0.02",
    "pade 5",
    "simulate examples/fractional.toml --transition",
    "simulate examples/hybrid.toml --horizon 1",
    "check inverse:lagrange-sylvester '[-3 1; 1 -4]'",
    "check hybrid:theorem-5 examples/hybrid.toml",
    "audit inverse:theorem-10",
]


@pytest.mark.parametrize("command", COMMANDS)
def test_a_generous_limit_changes_nothing(cli, monkeypatch, command):
    monkeypatch.chdir(Path(__file__).parents[2])
    words = [*shlex.split(command), "--json", "--explain"]
    untimed = cli(*words)
    assert untimed.json
    assert cli(*words, "--timeout", 300) == untimed


def test_where_processes_are_not_forked(monkeypatch):
    expected = exactpos.steps("[-3 1; 1 -4]", "pade:2").render("json")
    monkeypatch.setattr(sys, "platform", "darwin")
    assert exactpos.steps("[-3 1; 1 -4]", "pade:2", timeout=300).render("json") == expected


def test_every_theorem_can_be_sent_to_such_a_process():
    for theorem in exactpos.list_theorems().values():
        assert str(pickle.loads(pickle.dumps(theorem))) == str(theorem)


def python(program, stdin=None, script=None):
    if script:
        script.write_text(program)
    command = [sys.executable, *([str(script)] if script else ["-c", program])]
    run = subprocess.run(
        command, input=stdin, capture_output=True, text=True, timeout=120, check=False
    )
    assert run.stderr == ""
    return run.stdout


def test_without_fork_standard_input_is_read_and_a_script_is_not_run_again(tmp_path):
    program = """
import os, exactpos, exactpos.cli
del os.fork
print("once", exactpos.is_hurwitz("[-1]", timeout=60).verdict, flush=True)
exactpos.cli.run(["analyze", "-", "--timeout", "60"])
"""
    lines = python(program, "-3,1\n1,-3\n", tmp_path / "script.py").splitlines()
    assert lines[:2] == ["once proved", "Positive and stable."]


@pytest.mark.skipif(not hasattr(signal, "SIGCHLD"), reason="there is no SIGCHLD")
def test_where_children_are_not_waited_for():
    handler = signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    try:
        assert exactpos.is_hurwitz("[-1]", timeout=60)
    finally:
        signal.signal(signal.SIGCHLD, handler)


def never(*_arguments):
    threading.Event().wait()


@pytest.mark.skipif(sys.platform != "linux", reason="only a fork inherits the patch")
def test_printing_that_never_ends_still_gives_the_verdicts(cli, monkeypatch):
    monkeypatch.setattr("exactpos.report.parts.matrix_blocks", never)
    outcome = cli("analyze", "[1]", "--require", "stable", "--timeout", 2)
    assert (outcome.code, outcome.out.splitlines()[0]) == (1, "Positive, but not stable.")
    assert "set out in full" in outcome.text


@pytest.mark.skipif(sys.platform != "linux", reason="only a fork inherits the patch")
@pytest.mark.parametrize(
    ("reader", "arguments"),
    [
        ("exactpos.commands.systems.load_matrix", ["analyze", "[-1]", "--require", "stable"]),
        ("exactpos.papers.files.read_bytes", ["prove", "claims.toml"]),
    ],
)
def test_reading_that_never_ends_is_undecided(cli, monkeypatch, reader, arguments):
    monkeypatch.setattr(reader, never)
    assert cli(*arguments, "--timeout", 0.2).code == 3


def test_a_worker_that_dies_is_not_blamed_on_the_time():
    def work():
        yield os._exit(1)

    with pytest.raises(exactpos.UndecidedError, match="died"):
        latest(work, 60)
