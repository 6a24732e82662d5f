import pytest

from tests.support import example


@pytest.fixture
def whole():
    return example("line-backup-tables")


@pytest.fixture
def project(whole):
    """The typed back-up protection alone."""
    del whole["calculations"][1:]
    return whole


@pytest.fixture
def calculation(project):
    return project["calculations"][0]
