"""The language of a command."""

from collections.abc import Sequence

from mdvrp_desktop.language import ENGLISH, forced_language, set_language, system_language


def choose_language(arguments: Sequence[str]) -> None:
    """A script that asks for JSON gets the same sentences and sheet names on every system, unless it asks otherwise."""
    set_language(forced_language() or (ENGLISH if "--json" in arguments else system_language()))
