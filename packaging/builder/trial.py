"""What every installed copy must be able to do."""

import json
import shutil
from collections.abc import Callable
from pathlib import Path

from builder.tools import check, say

FOREIGN_PYTHON = {"PYTHONHOME": "/another/python", "PYTHONPATH": "/another/python/lib"}
"""As another program may have left the user's environment. The app must not heed it."""
FOLDER = "Sevkiyat Planı İĞÜŞÖÇ ığüşöç"


def try_command_line(mdvrp: Callable[..., str], site: Path, documents: Path) -> None:
    """`mdvrp` runs the installed command in the folder `documents`."""
    check("Compiling" not in mdvrp("prepare"), "the installer did not compile the solver")
    say("Solving and printing a sample with mdvrp")
    samples = sorted((site / "mdvrp_desktop/sample_workbooks").glob("*case*.xlsx"))
    check(samples, "the study's samples were not installed")
    check((site / "mdvrp_desktop/docs/guide.md").exists(), "the guide was not installed")
    shutil.copyfile(samples[0], documents / "Haftalık sipariş.xlsx")
    answer = json.loads(mdvrp("solve", "Haftalık sipariş.xlsx", "-o", "Çözüm.xlsx", "--json"))
    check(answer["status"] == "optimal", f"the sample was not proven optimal: {answer}")
    mdvrp("sheets", "Çözüm.xlsx", "-o", "Çıktı.pdf")
    check(b"Roboto" in (documents / "Çıktı.pdf").read_bytes(), "the PDF has no text in the bundled font")


def check_same(found: set[Path], expected: set[Path], when: str) -> None:
    extra, missing = sorted(map(str, found - expected)), sorted(map(str, expected - found))
    check(found == expected, f"{when}, files are left over ({extra[:5]}) or missing ({missing[:5]})")
