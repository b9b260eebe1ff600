from zipfile import ZipFile

import pytest

from mdvrp_desktop.workbook.files import changed_on_disk, open_workbook, prepare_save
from mdvrp_desktop.workbook.saving.errors import ChangedOnDiskError, SaveError
from tests.workbook.saving.helpers import contents, edit_file, make_file, prepared, resaved, rewrite_parts


@pytest.fixture
def path(tmp_path):
    return make_file(tmp_path / "week.xlsx")


def test_a_file_changed_on_disk_is_replaced_only_on_request_and_then_kept(path):
    opened = open_workbook(path)
    edit_file(path, lambda book: book.create_sheet("Theirs"))
    theirs, pending = path.read_bytes(), prepared(opened)
    with pytest.raises(ChangedOnDiskError):
        pending.commit()
    assert path.read_bytes() == theirs
    saved = pending.commit(overwrite=True)
    assert saved.backup.read_bytes() == theirs and not changed_on_disk(saved.origin)


def test_a_file_that_was_deleted_is_saved_whole(tmp_path):
    opened = open_workbook(path := make_file(tmp_path / "week.xlsx", {"Notes": [["mine"]]}))
    path.unlink()
    assert contents(resaved(opened).tables) == contents(opened.tables)


def test_a_loss_is_told_once_and_the_original_is_kept(path):
    link = b'<Relationship Id="s" Target="_xmlsignatures/origin.sigs" Type="digital-signature/origin"/></'
    rewrite_parts(
        path,
        lambda name, xml: xml.replace(b"</", link) if name == "_rels/.rels" else xml,
        add={"_xmlsignatures/origin.sigs": ""},
    )
    original, opened = path.read_bytes(), open_workbook(path)
    pending = prepared(opened)
    assert "signature" in pending.warnings[0] and "week (original).xlsx" in pending.warnings[1]
    assert path.read_bytes() == original
    saved = pending.commit()
    assert saved.backup.read_bytes() == original and b"origin.sigs" not in path.read_bytes()
    again = prepare_save(path, opened.tables, origin=saved.origin)
    assert (again.warnings, again.commit().backup) == ([], None)


def test_macros_stay_in_an_xlsm_file_and_their_loss_is_told_otherwise(path):
    rewrite_parts(path, add={"xl/vbaProject.bin": "macros"})
    opened = open_workbook(path := path.rename(path.with_suffix(".xlsm")))
    without = prepared(opened, path=path.with_suffix(".xlsx"))
    assert "macros" in without.warnings[0] and b"vbaProject" not in without.content
    assert prepared(opened).warnings == []
    resaved(opened)
    with ZipFile(path) as archive:
        assert archive.read("xl/vbaProject.bin") == b"macros"
        assert b"macroEnabled" in archive.read("[Content_Types].xml")


def test_a_csv_file_is_saved_as_a_workbook_beside_it(tmp_path):
    path = tmp_path / "Nodes.csv"
    path.write_text("ID;Type\nW;Depot\n")
    opened = open_workbook(path)
    with pytest.raises(SaveError, match=r"Nodes\.xlsx"):
        prepared(opened)
    assert contents(resaved(opened, path=path.with_suffix(".xlsx")).tables) == contents(opened.tables)
    assert path.read_text() == "ID;Type\nW;Depot\n"


def test_progress_rises_to_the_end(path):
    opened, shares = open_workbook(path), []
    prepare_save(path, opened.tables, origin=opened.origin, progress=lambda share, text: shares.append(share))
    assert shares == sorted(shares) and shares[-1] == 1
