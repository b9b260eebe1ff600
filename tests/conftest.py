import os

import pytest
from hypothesis import HealthCheck, Phase, settings

from mdvrp_desktop import language

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ[language.VARIABLE] = language.ENGLISH  # for the commands and windows that tests start, on any system

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    phases=[Phase.explicit, Phase.generate, Phase.shrink],
    suppress_health_check=[*HealthCheck],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _english_afterwards():
    yield
    language.set_language(language.ENGLISH)


@pytest.fixture
def turkish(monkeypatch):
    """In every thread, and in the commands that the test runs."""
    monkeypatch.setenv(language.VARIABLE, language.TURKISH)
    language.set_language(language.TURKISH)
