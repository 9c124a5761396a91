import os
import stat

import pytest

from ehs_edu._files import replace_file


@pytest.fixture
def old(tmp_path):
    (tmp_path / "a").write_text("old")
    return tmp_path / "a"


def test_a_replaced_file_keeps_its_owner_and_mode(old):
    if os.name == "posix" and os.geteuid() == 0:
        os.chown(old, 1234, 4321)
    old.chmod(0o640)
    before = old.stat()
    with replace_file(old) as draft:
        draft.write_text("new")
    after = old.stat()
    assert old.read_text() == "new"
    assert (after.st_uid, after.st_gid) == (before.st_uid, before.st_gid)
    assert stat.S_IMODE(after.st_mode) == stat.S_IMODE(before.st_mode)


def test_an_interruption_leaves_only_the_old_file(old):
    with pytest.raises(KeyboardInterrupt), replace_file(old) as draft:  # noqa: PT012
        draft.write_text("ne")
        raise KeyboardInterrupt
    assert [path.read_text() for path in old.parent.iterdir()] == ["old"]


@pytest.mark.parametrize("options", [{"overwrite": False}, {"expected": b"older"}])
def test_what_another_program_wrote_stays(old, options):
    with pytest.raises(FileExistsError), replace_file(old, **options) as draft:
        draft.write_text("new")
    assert [path.read_text() for path in old.parent.iterdir()] == ["old"]
