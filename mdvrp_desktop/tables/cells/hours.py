"""Weekly opening hours as people write them, in English or Turkish: Mon-Fri 08:00-12:00, 13:00-17:00; Sat 8-13."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from mdvrp_desktop.domain.entities import Window
from mdvrp_desktop.language import ENGLISH, TURKISH, language, tr
from mdvrp_desktop.names import plain, quoted
from mdvrp_desktop.tables.cells.conventions import UnreadableError
from mdvrp_desktop.tables.cells.moments import WEEKDAYS

DAY = 24 * 60
EXAMPLE = "Mon-Fri 08:00-12:00, 13:00-17:00; Sat 08:00-13:00"


class Span(NamedTuple):
    """Minutes after a day's midnight. A night ends past DAY."""

    start: int
    end: int
    runs_on: bool = False
    """It is part of round-the-clock opening, so that midnight is no closing time."""


Days = tuple[tuple[Span, ...], ...]
"""From Monday."""
ALL_DAY = Span(0, DAY, runs_on=True)
ALWAYS: Days = ((ALL_DAY,),) * 7

_SHORT_NAMES = {
    ENGLISH: ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"),
    TURKISH: ("Pzt", "Sal", "Çar", "Per", "Cum", "Cmt", "Paz"),
}
_ALL_DAY_WORDS = {ENGLISH: "24 hours", TURKISH: "24 saat"}
_ENGLISH = ("mo mondays", "tu tuesdays", "we weds wednesdays", "th thursdays", "fr fridays", "saturdays", "su sundays")
_TURKISH = ("pt pts ptesi", "sl", "ca crs cars", "pe prs pers", "cu", "ct cts cmts ctesi", "pz pzr")
_DAYS = WEEKDAYS | {
    name: day for week in (_ENGLISH, _TURKISH) for day, names in enumerate(week) for name in names.split()
}
_SHOWS_TURKISH = re.compile(r"\b(?:pt|pzt|pts|ca|pe|cu|ct|pz|kapali)\b")
_DAY = "|".join(sorted([*_DAYS, "sa"], key=len, reverse=True))
_TO = r" ?(?:-|~|\.\.|to\b|until\b|till\b|through\b|thru\b|ile\b|ila\b) ?"
_CLOCK = r"([0-9]{1,2})(?:[:.h]?([0-5][0-9])(?::00)?)?(?: ?([ap])\.?m\b\.?)?"
_TOKENS = {
    "all day": r"24 ?/ ?7|7 ?/ ?24|7 ?x ?24|24 ?x ?7|24 ?(?:hours?|hrs?|h|saat)\b|all day|always|round the clock"
    r"|non.?stop|tum gun|tam gun|gun boyu|her zaman|surekli",
    "every day": r"daily|every ?day|all week|7 days(?: a week)?|her ?gun|7 gun",
    "weekdays": r"week ?days?|working days|hafta ?ici|is gunleri",
    "weekend": r"week.?ends?|hafta ?sonu|hafta ?sonlari",
    "times": rf"{_CLOCK}{_TO}{_CLOCK}(?![0-9:])",
    "days": rf"({_DAY})\b\.?(?:{_TO}({_DAY})\b\.?)?",
    "closed": r"(?:closed(?: for lunch)?|shut|off|except|not|kapali|haric|tatil)\b",
    "break": r"(?:lunch(?: break)?|break|ogle(?:n| arasi| tatili| molasi| yemegi)?|yemek(?: molasi| arasi)?|mola)\b",
    "end": r"[;|)(]",
    "filler": r"[ ,:/&+.-]|(?:and|on|from|open|only|hrs|h|ve|acik|arasi|gunleri|gunu|saat|sadece)\b",
}
_PATTERNS = {kind: re.compile(pattern) for kind, pattern in _TOKENS.items()}
_DAY_GROUPS = {"every day": range(7), "weekdays": range(5), "weekend": range(5, 7)}
_LONGEST = 400
# Over one mark for each token: Days, Times, Closed, Break, a comma, and the end of a part.
_DS, _TS = "D(?:,?D)*", "T(?:,?T(?![CB][,;]))*"
_CLAUSE = re.compile(
    rf"[,;]|(?P<closed>(?:{_DS})?[CB]{_TS}|(?:{_DS})?T[CB](?=[,;])|{_DS}C|C{_DS})"
    rf"|{_DS},?{_TS}|{_TS}{_DS}(?=[,;]|T[,T]*D)|{_TS},{_DS}(?=;)|{_TS}|{_DS}"
)


class _Clause(NamedTuple):
    days: set[int]
    spans: list[Span]
    closed: bool


@lru_cache(maxsize=500)
def read_hours(text: str) -> Days:
    """Raises UnreadableError."""
    clauses = list(_clauses(text))
    opening = [clause for clause in clauses if not clause.closed]
    week: list[list[Span]] = [[] if opening else [ALL_DAY] for _ in range(7)]
    days = set(range(7))
    for clause in opening:
        earlier, days, spans = days, clause.days or days, clause.spans or [ALL_DAY]
        for day in days:
            # In “Mon-Sat 8-18; Sat 8-13”, Saturday is an exception.
            is_exception = days < earlier and any(a.start < b.end and b.start < a.end for a in week[day] for b in spans)
            week[day] = [*([] if is_exception else week[day]), *spans]
    found: Days = tuple(tuple(sorted(set(spans))) for spans in week)
    for at, clause in ((at, clause) for at, clause in enumerate(clauses) if clause.closed):
        if clause.spans and not opening:
            raise _unreadable(tr("has a break, and no opening hours."))
        # A break without days belongs to the days before it, unless it comes after them all.
        before = [earlier.days for earlier in clauses[:at] if not earlier.closed]
        shut = clause.days or (before[-1] if 0 < len(before) < len(opening) else None) or range(7)
        if clause.spans:
            found = without(found, tuple(tuple(clause.spans) if day in shut else () for day in range(7)))
        else:
            found = tuple(() if day in shut else spans for day, spans in enumerate(found))
    if not clauses or not any(found):
        raise UnreadableError(tr("leaves no time open. Type hours such as {example}.").format(example=example_hours()))
    return found


def without(days: Days, breaks: Days) -> Days:
    left = []
    for day, spans in enumerate(days):
        for shift in (-1, 0, 1):
            for pause in breaks[(day + shift) % 7]:
                first, last = pause.start + shift * DAY, pause.end + shift * DAY
                parts = ((s._replace(end=min(s.end, first)), s._replace(start=max(s.start, last))) for s in spans)
                spans = tuple(part for pair in parts for part in pair if part.start < part.end)
        left.append(spans)
    return tuple(left)


def weekly_windows(days: Days) -> tuple[Window, ...]:
    """In hours after Monday 00:00; none for a place that never closes."""
    spans: list[Span] = []
    for span in sorted(Span(s.start + DAY * day, s.end + DAY * day, s.runs_on) for day in range(7) for s in days[day]):
        if spans and span.runs_on and spans[-1].runs_on and span.start <= spans[-1].end:
            spans[-1] = spans[-1]._replace(end=span.end)
        else:
            spans.append(span)
    if spans and spans[0].runs_on and spans[-1].runs_on and (spans[0].start, spans[-1].end) == (0, 7 * DAY):
        first = spans.pop(0)
        spans[-1:] = [span._replace(end=span.end + first.end) for span in spans[-1:]]
    return tuple((span.start / 60, span.end / 60) for span in spans)


def hours_text(days: Days, code: str = ENGLISH) -> str:
    """What `read_hours` reads back, with the days that are alike together."""
    alike: dict[tuple[Span, ...], list[int]] = {}
    for day, spans in enumerate(days):
        if spans:
            alike.setdefault(spans, []).append(day)
    return "; ".join(
        f"{_days_text(numbers, code)} {', '.join(_span_text(span, code) for span in spans)}".strip()
        for spans, numbers in alike.items()
    )


def hours_in(text: str, code: str) -> str:
    """Hours that are written as `hours_text` writes them, in this language. Any others stay as they were typed."""
    try:
        days = read_hours(text)
    except UnreadableError:
        return text
    written = _written_forms(days)
    return written.get(code, written[ENGLISH]) if text in written.values() else text


def example_hours() -> str:
    return hours_in(EXAMPLE, language())


@lru_cache(maxsize=500)
def _written_forms(days: Days) -> dict[str, str]:
    return {code: hours_text(days, code) for code in _SHORT_NAMES}


def _days_text(days: Sequence[int], code: str) -> str:
    runs = zip([day for day in days if day - 1 not in days], [day for day in days if day + 1 not in days], strict=True)
    names = ("-".join(_SHORT_NAMES[code][day] for day in dict.fromkeys(run)) for run in runs)
    return "" if len(days) == 7 else ", ".join(names)


def _span_text(span: Span, code: str) -> str:
    if span == ALL_DAY:
        return _ALL_DAY_WORDS[code]
    return "-".join(f"{at // 60:02d}:{at % 60:02d}" for at in (span.start % DAY, span.end - DAY * (span.end > DAY)))


def _clauses(text: str) -> Iterator[_Clause]:
    """Days with their times, whichever come first."""
    tokens = list(_tokens(text))
    shape, at = "".join(mark for mark, _ in tokens), 0
    while at < len(shape):
        match = _CLAUSE.match(shape, at)
        if match is None:
            raise _unreadable(tr("does not say when the place is closed."))
        values = [value for _, found in tokens[at : match.end()] for value in found]
        days = {value for value in values if isinstance(value, int)}
        if values:
            yield _Clause(days, [value for value in values if isinstance(value, Span)], bool(match["closed"]))
        at = match.end()


def _tokens(text: str) -> Iterator[tuple[str, Sequence[int | Span]]]:
    words, at = plain(re.sub(r"[\r\n]+", ";", text[: _LONGEST + 1])), 0
    if len(words) > _LONGEST:
        raise _unreadable(tr("is too long."))
    names = _DAYS | {"sa": 1 if _SHOWS_TURKISH.search(words) else 5}  # Salı or Saturday
    while at < len(words):
        found = ((kind, match) for kind, pattern in _PATTERNS.items() if (match := pattern.match(words, at)))
        kind, match = next(found, ("", None))
        if match is None:
            raise _unreadable(tr("cannot be read as opening hours, from {rest} on.").format(rest=quoted(words[at:])))
        at = match.end()
        if kind == "days":
            first, last = names[match[1]], names[match[2] or match[1]]
            yield "D", [(first + step) % 7 for step in range((last - first) % 7 + 1)]
        elif kind in _DAY_GROUPS:
            yield "D", _DAY_GROUPS[kind]
        elif kind in ("times", "all day"):
            yield "T", [_span(match) if kind == "times" else ALL_DAY]
        elif kind != "filler" or match[0] == ",":
            yield {"closed": "C", "break": "B", "end": ";", "filler": ","}[kind], ()
    yield ";", ()


def _span(match: re.Match[str]) -> Span:
    start, end = (_minutes(*match.group(at, at + 1, at + 2)) for at in (1, 4))
    if match[6] == "p" and not match[3] and start + DAY // 2 < end:  # 1-5pm
        start += DAY // 2
    if end < start < 13 * 60 and len(match[4]) == 1 and not match[6]:
        raise _unreadable(tr("could end in the afternoon or at night. Use the 24-hour clock."))
    end += DAY * (end <= start)
    if start >= DAY or end > start + DAY:
        raise _unreadable(tr("has a time that no clock shows."))
    return Span(start, end)


def _minutes(hour: str, minute: str | None, half: str | None) -> int:
    hours = int(hour) % 12 + 12 * (half == "p") if half and int(hour) <= 12 else int(hour)
    return 60 * hours + int(minute or 0)


def _unreadable(reason: str) -> UnreadableError:
    return UnreadableError(f"{reason} {tr('Type hours such as {example}.').format(example=example_hours())}")
