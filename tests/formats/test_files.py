import errno

import pytest

from freecad_prestress.formats.files import replacing, write_text
from freecad_prestress.model import InputError


def fill_the_disk(path):
    with replacing(path) as temporary:
        temporary.write_text("ha")
        raise OSError(errno.ENOSPC, "No space left on device")


def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path):
    path = tmp_path / "out.json"
    path.write_text("earlier")
    with pytest.raises(InputError, match=r"out\.json: it cannot be written \(No space left"):
        fill_the_disk(path)
    assert [(one.name, one.read_text()) for one in tmp_path.iterdir()] == [("out.json", "earlier")]


def test_a_replaced_file_keeps_its_permissions_and_its_links(tmp_path):
    path, link = tmp_path / "out.json", tmp_path / "link.json"
    path.write_text("earlier")
    path.chmod(0o640)
    link.symlink_to(path)
    write_text(link, "later")
    assert (path.read_text(), path.stat().st_mode & 0o777, link.is_symlink()) == ("later", 0o640, True)


def test_missing_folders_are_made(tmp_path):
    write_text(tmp_path / "a" / "ä" / "out.json", "σ")
    assert (tmp_path / "a" / "ä" / "out.json").read_bytes() == "σ".encode()
