import inspect
import os
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import fd2avid
from fd2avid.storage import executors
from fd2avid.verbs import receipts
from fd2avid.verbs.options import Options
from tests.support.machine import posix_only
from tests.support.packages import contents, renumbered_sample, replace_in, rules_of

DATA = "Data/table1/table1.csv"


@pytest.fixture
def inbox(tmp_path):
    renumbered_sample(tmp_path / "inbox", 1)
    renumbered_sample(tmp_path / "inbox" / "marts", 2)
    return tmp_path / "inbox"


@pytest.fixture
def run(inbox, tmp_path, monkeypatch):
    """A batch on threads, which starts quickly and sees what a test has patched."""
    monkeypatch.setattr(executors, "local_processes", lambda jobs: lambda: ThreadPoolExecutor(jobs))

    def states(**more):
        states.result = fd2avid.batch(inbox, tmp_path / "out", **more)
        return [(item.status, item.changed) for item in states.result.packages]

    return states


def test_a_batch_goes_on_after_a_refusal_and_then_skips_what_is_done(run, inbox, tmp_path):
    replace_in(renumbered_sample(inbox, 3) / DATA, "1987/05/14", "14-05-1987")
    shutil.make_archive(inbox / "FD.4", "zip", renumbered_sample(tmp_path, 4))
    assert run() == [("converted", None), ("refused", None), ("converted", None), ("converted", None)]
    first, before = run.result, contents(tmp_path / "out")
    assert run() == [("skipped", False), ("refused", None), ("skipped", False), ("skipped", False)]
    assert [item.result for item in run.result.packages] == [item.result for item in first.packages]
    assert (run.result.exit_status, contents(tmp_path / "out")) == (1, before)


@pytest.mark.parametrize(
    ("path", "old", "new", "changed"),
    [
        (f"inbox/FD.1/{DATA}", "Øksemose", "Øksesø", True),
        (f"inbox/FD.1/{DATA}", "12,50", "12.50", False),
        ("out/AVID.SA.1.1/Tables/table1/table1.xml", "Øksemose", "Øksesø", True),
    ],
)
def test_changed_input_or_damaged_output_converts_again(path, old, new, changed, run, tmp_path):
    run()
    replace_in(tmp_path / path, old, new)
    assert run() == [("converted", changed), ("skipped", False)]


def test_other_options_or_a_new_version_convert_again(run, monkeypatch):
    run()
    assert run(serial_keys=True) == run(serial_keys=True, verify=True) == [("converted", False)] * 2
    assert run(serial_keys=True) == [("skipped", False)] * 2
    monkeypatch.setattr(receipts, "__version__", "99")
    assert run(serial_keys=True) == [("converted", False)] * 2


def test_an_avid_that_no_receipt_accounts_for_is_replaced_only_with_force(run, tmp_path):
    run()
    (tmp_path / "out/AVID.SA.1.receipt.json").write_text("[]")
    assert run() == [("failed", None), ("skipped", False)]
    assert (run.result.exit_status, "--force" in run.result.packages[0].error) == (2, True)
    assert run(force=True) == [("converted", False), ("skipped", False)]


def test_two_packages_with_one_id_are_both_refused(run, inbox):
    renumbered_sample(inbox / "april", 1)
    assert run() == [("refused", None), ("refused", None), ("converted", None)]
    assert rules_of(run.result.packages[0].result) == {"repeated-package-id"}
    assert {item.result.findings[0].details["other"] for item in run.result.packages[:2]} == {"FD.1", "april/FD.1"}


def test_each_result_is_compared_with_its_counterpart(run, inbox, tmp_path):
    fd2avid.convert(inbox / "FD.1", tmp_path / "expected")
    replace_in(inbox / "FD.1" / DATA, "12,50", "12,51")
    run(expect=tmp_path / "expected")
    assert [[d.kind for d in item.result.differences] for item in run.result.packages] == [
        ["cell-differs"],
        ["only-in-actual"],
    ]
    assert run.result.exit_status == 1
    data = run.result.to_json()
    assert [entry.get("same_data", "absent") for entry in (data, *data["packages"])] == [False, False, "absent"]


def test_the_data_is_the_same_only_if_every_expected_avid_was_compared(run, inbox, tmp_path):
    expected = tmp_path / "expected"
    for package in inbox.iterdir():
        fd2avid.convert(package, expected)
    for folder in ("set-aside/1/AVID.SA.7.1", "Papirkurv/AVID.SA.8.1"):
        (expected / folder).mkdir(parents=True)
    (expected / "AVID.SA.9.1").touch()
    run()
    assert "same_data" not in str(run.result.to_json())
    assert run(expect=expected) == [("skipped", False)] * 2
    assert (run.result.same_data, run.result.findings) == (True, ())

    for medium in ("AVID.SA.3.1", "AVID.SA.3.2"):
        (expected / medium).mkdir()
    run(expect=expected)
    (finding,) = run.result.findings
    assert (finding.rule, finding.severity, finding.file) == ("expected-avid-not-made", "warning", "AVID.SA.3.1")
    assert (run.result.same_data, run.result.exit_status) == (None, 0)

    replace_in(inbox / "FD.1" / DATA, "12,50", "tolv")
    run(expect=expected, strict=True)
    assert {finding.severity for finding in run.result.findings} == {"error"}
    assert "its package was refused" in run.result.findings[0].message
    assert "no package that could be read" in run.result.findings[-1].message


def test_the_settings_have_the_defaults_of_options():
    parameters = inspect.signature(fd2avid.batch).parameters
    assert {name: parameters[name].default for name in vars(Options())} == vars(Options())


def wait_for(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.002)
    return found


def avids(out):
    return {path.name: contents(path) for path in out.glob("AVID.*.1")}


@posix_only
def test_a_batch_killed_at_any_moment_leaves_whole_avids_and_is_finished_by_the_next(run, inbox, tmp_path):
    sources = [*inbox.glob("**/FD.*"), *(renumbered_sample(inbox, number) for number in range(3, 7))]
    run()
    old = avids(template := (tmp_path / "out").rename(tmp_path / "old"))
    for source in sources:
        replace_in(source / DATA, "12,50", "12,51")
    run()
    new, out = avids(tmp_path / "out"), tmp_path / "out"
    for pause in (0, 0.03, 0.08, 0.13, 0.18, 0.25):
        shutil.rmtree(out)
        shutil.copytree(template, out)
        line = [sys.executable, "-m", "fd2avid", "batch", inbox, "-o", out, "-j", "2"]
        with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as process:
            wait_for(lambda: list(out.glob(".*.staging")))
            time.sleep(pause)
            process.kill()
            process.communicate(timeout=60)  # The pipe closes only when the workers have gone too.
        found = avids(out)
        assert all(files in (old[name], new[name]) for name, files in found.items())
        assert found.keys() == old.keys() or sys.platform != "linux"
        run()
        assert (run.result.ok, avids(out), list(out.glob(".*"))) == (True, new, [])


@posix_only
def test_a_cluster_finishes_the_batch_although_a_worker_is_killed(inbox, tmp_path):
    distributed = pytest.importorskip("distributed")
    for number in range(3, 11):
        renumbered_sample(inbox, number)
    out = tmp_path / "out"
    cluster = distributed.LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None, processes=True)
    with cluster, distributed.Client(cluster) as client, ThreadPoolExecutor(1) as thread:
        line = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address, "--host", "127.0.0.1"]
        line += ["--no-nanny", "--no-dashboard", "--nthreads", "1", "--local-directory", tmp_path]
        workers = [subprocess.Popen(line, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            client.wait_for_workers(2, timeout=60)
            running = thread.submit(fd2avid.batch, inbox, out, scheduler=cluster.scheduler_address)
            wait_for(lambda: len(list(out.glob(".*.staging"))) == 2)  # So both are in mid-conversion.
            os.kill(workers[0].pid, signal.SIGKILL)
            result = running.result(timeout=120)
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    assert (result.ok, len(result.packages), list(out.glob(".*"))) == (True, 10, [])
    assert all(fd2avid.validate(item.result.output).ok for item in result.packages)
