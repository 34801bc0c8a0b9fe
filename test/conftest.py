import os

import pytest

from hexapod_control.control.loading import load_robot

os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"


@pytest.fixture(scope="session")
def phantomx():
    return load_robot("phantomx")
