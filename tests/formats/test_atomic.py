import os
import stat

import pytest

from voyagesim import InputError
from voyagesim.formats.atomic import write_atomically

pytestmark = pytest.mark.skipif(os.name != "posix", reason="of POSIX modes")


def mode_of(path):
    return stat.S_IMODE(path.stat().st_mode)


@pytest.mark.parametrize("mode", [0o600, 0o664, 0o755])
def test_saving_over_a_file_keeps_its_mode_even_through_a_link(tmp_path, mode):
    path, link = tmp_path / "voyage.json", tmp_path / "latest.json"
    path.write_text("old")
    path.chmod(mode)
    link.symlink_to(path)
    write_atomically(link, "new")
    assert (path.read_text(), mode_of(path), link.is_symlink()) == ("new", mode, True)


def test_root_saving_over_a_file_leaves_it_to_its_owner(tmp_path):
    if os.geteuid():
        pytest.skip("only root may give a file away")
    path = tmp_path / "voyage.json"
    path.touch()
    os.chown(path, 1234, 5678)
    write_atomically(path, "new")
    assert (path.stat().st_uid, path.stat().st_gid) == (1234, 5678)


def test_a_new_file_has_the_usual_mode_and_may_have_the_longest_name(tmp_path):
    usual, path = tmp_path / "usual", tmp_path / ("v" * 255)
    usual.touch()
    write_atomically(path, "new")
    assert mode_of(path) == mode_of(usual)


def test_a_failed_save_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / "voyage.json"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        write_atomically(path, "new")
    assert [(found, found.read_text()) for found in tmp_path.iterdir()] == [(path, "old")]
