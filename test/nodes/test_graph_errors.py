"""Each mistake gets one line that names the cause and the cure."""

import os
import sys

import pytest
from ros_harness import HEXAPOD, Program, bench_on_ptys, wait_until

from hexapod_control.cli.main import main


def only_line(domain, *arguments, prefix=()):
    with Program(domain, *prefix, *HEXAPOD, *arguments) as program:
        assert program.wait() == 1
        (line,) = program.output.splitlines()
    return line


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["run"], "--servo-port"),
        (["run", "--servo-port", "x", "--robot", "nowhere.yaml"], "nowhere.yaml"),
        (["run", "--servo-port", "x", "--robot", "hexplorer"], "hexapod sim"),
        (["run", "--servo-port", "x", "--posture", "vmc"], "needs an IMU"),
        (["sim", "--gait", "gallop"], "tripod"),
        (["sim", "--stance", "sit"], "normal"),
        (["sim", "--sensors", "lidar"], "imu,force"),
        (["sim", "--part", "legs"], "drivers, controllers"),
        (["sim", "--namespace", "2fast"], "begin with a letter"),
        (["sim", "--params-file", "nowhere.yaml"], "does not exist"),
        (["sim", "--one-process", "--process-per-node"], "leave one out"),
        (["sim", "--pad", "wii"], "xbox"),
        (["sim", "--record", __file__], "never overwritten"),
        (["sim", "--demo", "--part", "drivers"], "leave out --part"),
    ],
)
def test_a_wrong_option_is_refused_before_anything_starts(arguments, words, capsys):
    assert main(arguments) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert words in line


@pytest.mark.parametrize(
    ("module", "extra"), [("rclpy", "ros"), ("mujoco", "sim"), ("mcap", "bags")]
)
def test_a_missing_extra_is_named(module, extra, monkeypatch, capsys, tmp_path):
    monkeypatch.setitem(sys.modules, module, None)
    assert main(["sim", "--record", str(tmp_path)]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert f"{module} is not installed" in line
    assert f"[{extra}]" in line


def test_a_missing_port_is_said_once_and_does_not_use_the_bags_name_up(domain, tmp_path):
    pytest.importorskip("mcap")
    port, bag = tmp_path / "ttyACM9", tmp_path / "bag"
    line = only_line(domain, "run", "--servo-port", port, "--imu-port", port, "--record", bag)
    assert f"{port} does not exist" in line
    assert not list(bag.glob("*"))


def test_a_port_without_permission(domain, tmp_path):
    port = tmp_path / "ttyACM0"
    port.touch(mode=0)
    user = ("setpriv", "--bounding-set=-all", "--inh-caps=-all") if os.geteuid() == 0 else ()
    line = only_line(domain, "run", "--one-process", "--servo-port", port, prefix=user)
    assert f"no permission to open {port}" in line
    assert "dialout" in line


def test_a_reader_that_leaves_and_an_ascii_terminal_cause_no_traceback(domain, tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    with Program(domain, *HEXAPOD, "urdf", stdout=writer) as program:
        os.close(writer)
        assert (program.wait(), program.output) == (141, "")
    file, plain = tmp_path / "käfer.yaml", {"PYTHONIOENCODING": "ascii"}
    file.write_text("format: 1\nextends: phantomx\n")
    with Program(domain, *HEXAPOD, "robot", "check", file, environment=plain) as program:
        assert program.wait() == 0
        assert r"k\xe4fer.yaml is valid" in program.output


def test_an_existing_bag_is_kept(domain, tmp_path):
    pytest.importorskip("mcap")
    (tmp_path / "metadata.yaml").write_text("precious")
    line = only_line(domain, "sim", "--record", tmp_path)
    assert "never overwritten" in line
    assert (tmp_path / "metadata.yaml").read_text() == "precious"


def test_servos_that_do_not_answer(domain, phantomx):
    with bench_on_ptys(phantomx) as bench:
        bench.lines["servos"].loss = 1.0
        line = only_line(domain, "run", "--one-process", "--servo-port", bench.paths.servos)
    assert "servo" in line
    assert "power" in line


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--terrain", "lava"], "flat"),
        (["--ros-args", "-p", "height_stiffness:=-5.0"], "height_stiffness"),
    ],
)
def test_what_only_a_node_can_refuse(domain, arguments, words):
    assert words in only_line(domain, "sim", "--sensors", "none", *arguments)


def test_ctrl_c_during_the_start_is_quiet(domain):
    with Program(domain, *HEXAPOD, "sim", "--sensors", "none") as program:
        wait_until(lambda: len(program.children) == 3, "some nodes")
        program.interrupt()
        assert program.wait() == 0
        assert program.output == ""
        with pytest.raises(ProcessLookupError):
            os.killpg(program.process.pid, 0)
