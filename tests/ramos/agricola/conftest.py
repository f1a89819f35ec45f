from datetime import UTC, datetime

import pytest
import time_machine


@pytest.fixture
def en_la_siembra():
    """Monday 10 May 2027, mid-morning in Mexico."""
    with time_machine.travel(datetime(2027, 5, 10, 16, tzinfo=UTC)):
        yield
