from concurrent.futures import BrokenExecutor

from fd2avid.storage.executors import local_processes, run_all


def test_only_the_task_that_kills_its_worker_fails():
    outcomes = dict(run_all(eval, ["1", "__import__('os')._exit(1)", "3", "4"], local_processes(2), 2))
    assert isinstance(outcomes.pop("__import__('os')._exit(1)"), BrokenExecutor)
    assert outcomes == {"1": 1, "3": 3, "4": 4}
