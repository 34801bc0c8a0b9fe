import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

import psutil
import pytest

pytest.importorskip("mujoco")
pytest.importorskip("optuna")

import toy_walks

from hexapod_control.cli import tune
from hexapod_control.cli.main import main
from hexapod_control.control.loading import load_robot
from hexapod_control.tuner.population import CHECK_SEEDS, SEARCH_SEEDS
from hexapod_control.tuner.study_file import open_study
from hexapod_control.tuner.task import Task

QUICK = ("--runs", "3", "--check-runs", "8")


@pytest.fixture
def hexapod_tune(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*options, walker=toy_walks.bowl, output="tuned.yaml"):
        monkeypatch.setattr(tune, "Task", partial(Task, walker=walker))
        status = main(["tune", "--output", output, "--workers", "1", *QUICK, *options])
        return status, *capsys.readouterr()

    return run


def candidates(study):
    with suppress(sqlite3.OperationalError), closing(sqlite3.connect(study)) as file:
        query = "select number, state, param_name, param_value from trials join trial_params"
        return sorted(file.execute(f"{query} using (trial_id)"))
    return []


def count(study):
    return len({row[0] for row in candidates(study)})


def test_it_finds_the_best_stroke_and_changes_nothing_it_may_not(hexapod_tune, phantomx):
    seen = []

    def walker(spec):
        seen.append(spec)
        return toy_walks.bowl(spec)

    status, out, err = hexapod_tune("--trials", "20", "--terrain", "blocks", "flat", walker=walker)
    assert status == 0
    assert "The new values are better" in out
    assert "95% interval" in out
    assert "20 tried" in err
    tuned = load_robot("tuned.yaml")
    assert tuned.gait.stroke == pytest.approx(toy_walks.BEST_STROKE, rel=0.08)
    assert tuned == seen[-1].robot
    own = {name: getattr(phantomx, name) for name in ("gait", "posture", "stances")}
    assert replace(tuned, **own) == phantomx
    assert len(Path("tuned.yaml").read_text().splitlines()) < 25
    seen = [spec for spec in seen if not spec.terrain.startswith("ledge")]
    searched, checked = seen[:-32], seen[-32:]
    assert {spec.seed for spec in searched}.isdisjoint(spec.seed for spec in checked)
    assert {spec.terrain for spec in seen if spec.seed == seen[0].seed} == {
        f"blocks:{seen[0].seed}",
        "flat",
    }
    assert sum(spec.seed in SEARCH_SEEDS for spec in seen) < 0.7 * 20 * 3 * 2, "pruning saves walks"


def test_only_the_search_itself_cuts_its_walks_short(hexapod_tune):
    seen = []

    def walker(spec):
        seen.append(spec)
        return toy_walks.bowl(spec)

    hexapod_tune("--trials", "6", "--terrain", "blocks", "ledge:30", walker=walker)
    kinds = {(spec.seed in SEARCH_SEEDS, spec.comes_to_rest) for spec in seen}
    assert kinds == {(True, False), (False, True)}
    watched = {(spec.terrain.startswith("ledge"), spec.halt_time) for spec in seen}
    assert watched == {(True, 10), (False, 3)}


@pytest.mark.parametrize(
    ("tuned", "falling", "old_too"),
    [
        ("adaptive", "adaptive", False),
        ("tripod", "blind_tread", False),
        ("tripod", "adaptive", True),
    ],
)
def test_values_that_are_worse_at_a_drop_are_not_written(
    hexapod_tune, phantomx, tuned, falling, old_too
):
    met = set()

    def walker(spec):
        met.add(spec.terrain)
        at_the_edge = spec.terrain == "ledge:45" and spec.duration is None
        is_prone = old_too or spec.robot != phantomx
        falls = at_the_edge and spec.settings.gait == falling and is_prone
        return replace(toy_walks.bowl(spec), failed=falls, fell=falls)

    out = hexapod_tune("--trials", "12", "--gait", tuned, "--duration", "2", walker=walker)[1]
    assert "The new values are better" in out
    assert f"{falling} with the new values: 7 of 8 stopped at the edge and 1 fell" in out
    assert (load_robot("tuned.yaml") != phantomx) == old_too
    assert "e+0" not in out
    assert {"ledge:0", "ledge:any"} < met


def test_a_search_that_goes_on_keeps_what_the_owner_added(hexapod_tune, phantomx):
    hexapod_tune("--trials", "1")
    file, added = Path("tuned.yaml"), "safety: {sit_voltage: 10.4}  # an old battery\n"
    file.write_text(mine := f"# On carpet\n{file.read_text()}{added}")
    hexapod_tune("--trials", "6")
    assert load_robot(file).gait != phantomx.gait
    assert file.read_text().startswith(mine)
    assert Path("tuned.yaml.previous").read_text() == mine


def test_no_candidate_is_wasted_where_the_best_value_is_out_of_reach(hexapod_tune):
    def high_stepping(spec):
        tilt = 1 / spec.robot.stances["rough"].lift
        return replace(toy_walks.bowl(spec), worst_tilt=tilt, rms_tilt=tilt)

    options = "--stance", "rough", "--trials", "40", "--runs", "1"
    assert "40 candidates in 40 walks" in hexapod_tune(*options, walker=high_stepping)[1]
    assert load_robot("tuned.yaml").stances["rough"].lift >= 0.088


def test_a_lucky_winner_is_not_written(hexapod_tune, phantomx):
    status, out, _ = hexapod_tune("--trials", "12", walker=toy_walks.luck)
    assert status == 0
    assert "not shown to be better" in out
    assert load_robot("tuned.yaml") == phantomx


def test_a_winner_that_falls_on_new_robots_does_not_replace_an_earlier_result(hexapod_tune):
    def treacherous(spec):
        falls = spec.seed in CHECK_SEEDS and spec.robot.gait.stroke != 0.12
        return replace(toy_walks.bowl(spec), failed=falls, fell=falls)

    assert "are better" in hexapod_tune("--trials", "6")[1]
    written = Path("tuned.yaml").read_text()
    _, out, err = hexapod_tune("--trials", "7", walker=treacherous)
    assert "Going on after 6" in err
    assert "fail or fall more often" in out
    assert Path("tuned.yaml").read_text() == written


def test_a_failure_of_the_old_values_does_not_hide_a_gain(hexapod_tune):
    checked = []

    def unlucky(spec):
        """The first robot halts with the old values only, and the second with the new only."""
        if spec.seed in CHECK_SEEDS:
            checked.append(spec.seed)
        halts = spec.seed in CHECK_SEEDS and len(checked) in (1, 8 + 2)
        return replace(toy_walks.bowl(spec), failed=halts)

    out = hexapod_tune("--trials", "6", walker=unlucky)[1]
    assert "On 6 robots" in out
    assert "are better" in out


def test_minutes_count_over_all_runs(hexapod_tune):
    hexapod_tune("--minutes", "0.005", "--check-runs", "6", walker=toy_walks.slow_bowl)
    tried = count("tuned.yaml.study")
    hexapod_tune("--minutes", "0.001")  # less than the first candidate alone has slept
    assert 1 <= tried == count("tuned.yaml.study")


def interrupt(how, trials, *options):
    """Start a search, and end it after so many candidates. Gives its status, words and children."""
    command = [sys.executable, toy_walks.__file__, "tune", "--output", "tuned.yaml", *QUICK]
    # A shell's background job, as the tests may be, passes on an ignored SIGINT.
    with subprocess.Popen(
        [*command, *options],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            deadline = time.monotonic() + 60
            while count("tuned.yaml.study") < trials:
                assert process.poll() is None and time.monotonic() < deadline
                time.sleep(0.02)
            children = psutil.Process(process.pid).children()
            process.send_signal(how)
            # The pipe closes only when the children have gone too.
            words = process.communicate(timeout=30)[1]
        finally:
            process.kill()
    return process.returncode, words, children


def test_an_interrupted_search_ends_as_an_unbroken_one_does(hexapod_tune):
    status, words, _ = interrupt(signal.SIGINT, 3, "--workers", "1")
    assert status == 130
    assert "goes on from tuned.yaml.study" in words
    assert "Traceback" not in words
    assert interrupt(signal.SIGKILL, 11, "--workers", "1")[0] == -signal.SIGKILL
    trials = str(count("tuned.yaml.study") + 4)
    hexapod_tune("--trials", trials)
    hexapod_tune("--trials", trials, output="unbroken.yaml")
    hexapod_tune("--trials", "3", "--seed", "1", output="other.yaml")
    assert candidates("tuned.yaml.study") == candidates("unbroken.yaml.study")
    assert Path("tuned.yaml").read_text() == Path("unbroken.yaml").read_text()
    assert not set(candidates("other.yaml.study")) <= set(candidates("tuned.yaml.study"))


def test_a_killed_search_takes_its_workers_with_it(hexapod_tune):
    _, _, children = interrupt(signal.SIGKILL, 3, "--workers", "2")
    assert len(children) >= 2
    for child in children:
        with suppress(psutil.NoSuchProcess):
            deadline = time.monotonic() + 10
            while child.status() != psutil.STATUS_ZOMBIE:
                assert time.monotonic() < deadline
                time.sleep(0.02)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (("--trials", "0"), "trials 0 is out of range"),
        (("--minutes", "nan"), "minutes nan is out of range"),
        (("--speed-weight", "2"), "give 0 to 1"),
        (("--runs", "0"), "runs 0 is out of range"),
        (("--check-runs", "5"), "give 6 to"),
        (("--seed", "-1"), "negative"),
        (("--workers", "0"), "workers 0 is out of range"),
        (("--scheduler", "127.0.0.1:1"), "--workers or --scheduler"),
        (("--terrain", "flat", "lava"), "unknown terrain 'lava'"),
        (("--terrain", "flat", "table"), "'table' has no course"),
        (("--terrain", "wall"), "'wall' has no course"),
        (("--gait", "gallop"), "gallop"),
        (("--stance", "sit"), "unknown stance"),
        (("--wear", "mint"), "unknown wear"),
        (("--posture", "vmc", "--sensors", "imu"), "needs force sensors"),
        (("--from-bag", "walk", "--wear", "heavy"), "leave out --wear"),
        (("--output", "nowhere/tuned.yaml"), "no place for a file"),
        (("--output", "."), "no place for a file"),
    ],
)
def test_a_bad_option_is_named_and_leaves_no_file(hexapod_tune, options, words):
    status, _, err = hexapod_tune(*options)
    (line,) = err.splitlines()
    assert status == 1
    assert words in line
    assert not list(Path().iterdir())


def test_nothing_of_the_owners_is_overwritten(hexapod_tune):
    Path("mine.yaml").write_text(text := "format: 1\nextends: phantomx\n")
    assert "robot file itself" in hexapod_tune("--robot", "mine.yaml", output="mine.yaml")[2]
    assert "is not of this search" in hexapod_tune(output="mine.yaml")[2]
    Path("tuned.yaml.study").write_text(text)
    assert "cannot be used as a study file" in hexapod_tune()[2]
    assert Path("mine.yaml").read_text() == Path("tuned.yaml.study").read_text() == text
    with closing(sqlite3.connect("notes.yaml.study")) as notes:
        notes.execute("create table walks (day)")
    assert "another program's database" in hexapod_tune(output="notes.yaml")[2]


def test_a_study_serves_one_search_at_a_time(hexapod_tune):
    name = "50%20 or more?.yaml"
    assert hexapod_tune("--trials", "1", output=name)[0] == 0
    assert count(f"{name}.study") == 1
    assert "with another payload;" in hexapod_tune("--payload", "0.5", output=name)[2]
    with open_study(Path("tuned.yaml.study"), {}):
        assert "another search is using" in hexapod_tune()[2]


@pytest.mark.parametrize(("module", "extra"), [("optuna", "tune"), ("distributed", "cluster")])
def test_a_missing_extra_is_named(module, extra, monkeypatch, capsys, tmp_path):
    monkeypatch.setitem(sys.modules, module, None)
    for importer in ("cli.tune", "tuner.search", "sim.workers.cluster"):
        monkeypatch.delitem(sys.modules, f"hexapod_control.{importer}", raising=False)
    assert main(["tune", "--output", str(tmp_path / "t.yaml"), "--scheduler", "127.0.0.1:1"]) == 1
    assert f'{module} is not installed; in the source folder run: pip install ".[{extra}]"' in (
        capsys.readouterr().err
    )
