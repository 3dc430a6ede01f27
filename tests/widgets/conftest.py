import random

import pytest


@pytest.fixture(autouse=True)
def repeatable_deals():
    """The New problem button draws its seed at random."""
    random.seed(0)
