"""The outside gaits that a bag walked with. Only those that the user names are imported."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from hexapod_control.analysis.decoding.bag_contents import Contents
from hexapod_control.control.settings import Settings
from hexapod_control.errors import OptionError
from hexapod_control.extend.names import FIRST_OUTSIDE_NUMBER, Hearsay, gait_number, load_gait


def with_gaits_loaded(contents: Contents, settings: Settings, named: Collection[str]) -> Settings:
    """The recorded settings, fit to run. Raises `OptionError` unless `named` has all it needs."""
    table = contents.tables.get("tick/command")
    chosen = np.unique(np.nan_to_num(table.pick(["gait"]))).astype(int).tolist() if table else []
    numbers = {gait_number(settings.gait), *chosen}
    for name in named:
        if gait_number(name) not in numbers:
            raise OptionError(f"the run never used gait {name}; to try it, give --set gait={name}")
    told = [settings.gait, *(text for _, text in contents.texts["gait"])]
    names = {gait_number(name): Hearsay(name) for name in told}
    given = {gait_number(name): name for name in named}
    for number in sorted(numbers):
        if number >= FIRST_OUTSIDE_NUMBER:
            load_gait(given.get(number) or names.get(number, Hearsay("of unknown name")))
    return replace(settings, gait=given.get(gait_number(settings.gait), settings.gait))
