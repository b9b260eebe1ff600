from tests.ui.planning import planner  # noqa: F401
