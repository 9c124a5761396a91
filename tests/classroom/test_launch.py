from ehs_edu._upload_limit import WEBSOCKET_LIMIT
from ehs_edu.classroom.launch import lab_arguments
from tools.catalog import ROOT


def test_a_learners_options_replace_ours():
    arguments = lab_arguments(["--notebook-dir=elsewhere", "--port", "9000"])
    assert arguments[-3:] == ["--notebook-dir=elsewhere", "--port", "9000"]
    assert not any("root_dir" in argument for argument in arguments)


def test_binder_accepts_the_same_uploads_as_the_launcher():
    setting = f'"websocket_max_message_size": {WEBSOCKET_LIMIT}'
    assert setting in (ROOT / "binder" / "postBuild").read_text()
