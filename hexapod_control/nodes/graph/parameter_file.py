"""An option that the user gave comes before the parameter file.

ROS 2 lets a node's own section of a file win over `-p`, wherever that stands on the command line.
"""

import json
from pathlib import Path
from typing import Any

import yaml

from hexapod_control.robot.document import bounded_events
from hexapod_control.robot.text import read_text

_KIND = "parameter file"


def overruled(file: Path, given: dict[str, Any], scratch: Path) -> Path:
    """The file itself, or a copy in `scratch` in which the given values replace its own.

    A file beyond the limits of a robot file is refused, as one is.
    """
    text = read_text(file, kind=_KIND)
    try:
        list(bounded_events(text, str(file), _KIND))
        # Nodes, not values: a YAML 1.1 reader would change the types that ROS gives `1e3` or `off`.
        root = yaml.compose(text, yaml.BaseLoader)
    except yaml.YAMLError:
        return file  # ROS has the words for that
    if root is None or not _replace(root, given):
        return file
    copy = scratch / "parameters.yaml"
    copy.write_text(yaml.serialize(root, Dumper=yaml.BaseDumper), encoding="utf-8")
    return copy


def _replace(node: Any, given: dict[str, Any], inside: bool = False) -> bool:
    changed = False
    for index, (key, value) in enumerate(node.value if isinstance(node, yaml.MappingNode) else ()):
        if not inside:
            changed |= _replace(value, given, key.value == "ros__parameters")
        elif isinstance(key, yaml.ScalarNode) and key.value in given:
            text = json.dumps(given[key.value], ensure_ascii=False)
            node.value[index], changed = (key, yaml.compose(text, yaml.BaseLoader)), True
    return changed
