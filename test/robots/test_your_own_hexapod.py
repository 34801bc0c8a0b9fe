"""Follows docs/your-own-hexapod.md: saves its files and runs its commands."""

import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

pytest.importorskip("mujoco")

from hexapod_control.cli.main import main

PAGE = (Path(__file__).parents[2] / "docs" / "your-own-hexapod.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("driver", ["dynamixel", "ssc32\n  baud: 115200"])
def test_the_page_leads_to_a_walking_robot(tmp_path, monkeypatch, capsys, driver):
    monkeypatch.chdir(tmp_path)
    for text in re.findall(r"```yaml\n(.*?)```", PAGE, re.DOTALL):
        name = re.search(r"^name: (\w+)", text, re.MULTILINE)[1]
        Path(f"{name}.yaml").write_text(text.replace("dynamixel", driver), encoding="utf-8")
    walks = 0
    for line in "".join(re.findall(r"```sh\n(.*?)```", PAGE, re.DOTALL)).splitlines():
        command, _, output = line.partition(" > ")
        assert main(command.split()[1:]) == 0, line
        printed = capsys.readouterr().out
        if output:
            assert ElementTree.fromstring(printed).get("name") == "mine"
        if " trial " in command:
            assert printed.startswith("Completed"), printed
            speed = float(re.search(r"([\d.]+) m/s forward", printed)[1])
            assert speed == pytest.approx(0.1, rel=0.1)
            walks += 1
    assert walks == 2
