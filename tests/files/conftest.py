import pytest

from tests.files.spreadsheets import Desk


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)
