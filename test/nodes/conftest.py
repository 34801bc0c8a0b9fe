import pytest


@pytest.fixture
def domain():
    from ros_harness import private_domain

    with private_domain() as number:
        yield number
