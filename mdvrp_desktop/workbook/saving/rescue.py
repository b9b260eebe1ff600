"""Whatever goes wrong in making a workbook, the tables and the plan can still be saved in a new one."""

import logging
from dataclasses import replace

from mdvrp_desktop.language import tr
from mdvrp_desktop.workbook.saving.compose import Draft, compose
from mdvrp_desktop.workbook.saving.errors import NeedsNewWorkbookError, SaveError, as_save_error
from mdvrp_desktop.workbook.saving.inputs import Outcome
from mdvrp_desktop.workbook.saving.markup import MalformedError, TooLargeError
from mdvrp_desktop.workbook.saving.origin import Origin
from mdvrp_desktop.workbook.saving.package import is_package


class _Interruption(BaseException):
    """Carries what the progress callback raised, which is the caller's wish and no failure."""


def compose_or_rescue(draft: Draft, replaces_origin: bool) -> tuple[bytes, Outcome, Origin]:
    """Also gives the origin of later saves. Raises only a SaveError, or what the progress callback raises."""
    furthest = 0.0

    def progress(share: float, text: str) -> None:
        nonlocal furthest
        furthest = max(furthest, share)
        try:
            draft.progress(furthest, text)
        except Exception as error:
            raise _Interruption(error) from None

    try:
        return _first_that_works(replace(draft, progress=progress), replaces_origin)
    except _Interruption as interruption:
        raise interruption.args[0] from None


def _first_that_works(draft: Draft, replaces_origin: bool) -> tuple[bytes, Outcome, Origin]:
    """Gives up the result sheets, then the opened workbook, then both."""
    origin, failure = draft.origin, SaveError()
    detached = Origin(origin.path, origin.stamp, unread_plan=origin.unread_plan, told=origin.told)
    hooks = [draft.add_sheets, None] if draft.add_sheets and draft.solved else [draft.add_sheets]
    for start in [origin, detached] if is_package(origin.content) else [origin]:
        if start is detached and replaces_origin:
            raise NeedsNewWorkbookError(draft.path)
        for add_sheets in hooks:
            try:
                content, outcome = compose(replace(draft, origin=start, add_sheets=add_sheets))
            except Exception as error:
                logging.getLogger(__name__).info("A way to save failed", exc_info=True)
                failure = SaveError(str(as_save_error(draft.path, error)))  # without the frames, which hold the memory
                if isinstance(error, MalformedError | TooLargeError):
                    break  # the file is the cause, and not the result sheets
                continue
            if start is detached:
                loss = tr(
                    "{name} holds something that cannot be edited here, so only its tables and the plan will be "
                    "saved, as a new workbook. To keep the rest, save {name} again in Excel, and open that."
                )
                outcome.losses.insert(0, loss.format(name=origin.name))
            if add_sheets is not draft.add_sheets:
                outcome.notices.append(tr("The result sheets could not be made. The plan is saved without them."))
            return content, outcome, start
    raise failure
