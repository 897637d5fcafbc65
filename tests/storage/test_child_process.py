import os
import signal
import sys
import time
from contextlib import closing

import pytest

from fd2avid.storage.child_process import ChildDied, ChildProcess
from tests.support.machine import NoChildProcess, posix_only

either_process = pytest.mark.parametrize("kind", [ChildProcess, NoChildProcess])


def inverses(*numbers):
    for number in numbers:
        yield 1 / number


@either_process
def test_results_and_exceptions_come_back(kind):
    with closing(kind(int)) as child:
        with pytest.raises(ValueError, match="syv"):
            child.call("syv")
        assert child.call("7") == 7


@either_process
def test_a_generator_gives_its_steps_up_to_its_error(kind):
    with closing(kind(inverses)) as child:
        steps = child.steps(2, 0)
        assert next(steps) == 0.5
        with pytest.raises(ZeroDivisionError):
            next(steps)
        assert list(child.steps(1, 4)) == [1, 0.25]


def test_what_a_call_prints_is_kept_apart_from_its_answer(capfd):
    with closing(ChildProcess(os.write, is_heard=True)) as child:
        assert (child.call(1, b"a long line"), child.printed()) == (11, "a long line")
        assert (child.call(2, b"short"), child.printed()) == (5, "short")
    assert capfd.readouterr() == ("", "")


def test_what_python_prints_as_it_starts_is_no_answer(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text("print('Velkommen', end='', flush=True)")
    monkeypatch.syspath_prepend(tmp_path)
    with closing(ChildProcess(int)) as child:
        assert child.call("7") == 7


def test_a_call_that_is_given_up_ends_its_child(children):
    with closing(ChildProcess(time.sleep)) as child:
        child.begin(1000)
        assert child.call(0) is None
    assert [process.poll() is None for process in children] == [False, False]


@posix_only
@pytest.mark.parametrize(("name", "has_crashed"), [("SIGSEGV", True), ("SIGKILL", False)])
def test_a_dead_child_tells_whether_it_crashed_and_stays_dead(name, has_crashed, children):
    with closing(ChildProcess(signal.raise_signal)) as child:
        for _ in range(2):
            with pytest.raises(ChildDied) as death:
                child.call(getattr(signal, name))
            assert death.value.has_crashed == has_crashed
    assert len(children) == 1


def test_a_lack_of_memory_in_the_child_is_one_here():
    with closing(ChildProcess(bytes)) as child, pytest.raises(MemoryError):
        child.call(2**62)


def test_a_frozen_program_is_not_started_again(children, monkeypatch):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    with closing(ChildProcess(os.getpid)) as child:
        assert (child.call(), children) == (os.getpid(), [])


def test_a_child_ends_when_its_parent_has_gone(children):
    with closing(ChildProcess(int)) as child:
        assert child.is_ready()
        children[0].communicate(timeout=60)  # This closes its input, and waits.
