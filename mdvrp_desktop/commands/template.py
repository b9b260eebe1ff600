"""`mdvrp template`."""

from argparse import Namespace

from mdvrp_desktop.commands.console import SUCCESS, Refusal, tell
from mdvrp_desktop.language import tr
from mdvrp_desktop.workbook.saving.errors import SaveError
from mdvrp_desktop.workbook.template import write_template


def run(options: Namespace) -> int:
    path = options.workbook
    # An empty file, such as one that mktemp made, has nothing to lose.
    if path.is_file() and path.stat().st_size and not options.force:
        raise Refusal(tr("{file} exists. Give another name, or add --force to replace it.").format(file=path))
    try:
        write_template(path)
    except SaveError as error:
        raise Refusal(str(error)) from error
    tell(tr("Saved {file}").format(file=path))
    return SUCCESS
