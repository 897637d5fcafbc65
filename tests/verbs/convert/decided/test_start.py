import subprocess
import sys

ONLY_FOR_DECISIONS = {
    "fd2avid.decisions.reading",
    "fd2avid.decisions.wording",
    "fd2avid.fd.decided_index",
    "fd2avid.verbs.convert.decided.effects",
}


def test_a_run_without_decisions_does_not_load_what_applies_them(package, tmp_path):
    script = "import sys, fd2avid; assert fd2avid.convert(*sys.argv[1:]).ok; print(*sys.modules)"
    command = [sys.executable, "-c", script, package(), tmp_path / "out"]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert not ONLY_FOR_DECISIONS.intersection(loaded)
