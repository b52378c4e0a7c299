import logging
import subprocess
import sys

from desktop.log_file import FILE_BYTES, OLD_FILES, log_path, logging_to_file

ERRORS = """
import threading
from PySide6.QtCore import QTimer, qWarning
from desktop.window.application import can_be_seen, QApplication
from desktop.log_file import logging_to_file
with logging_to_file():
    can_be_seen()
    qWarning("a word from Qt")
    QTimer.singleShot(0, lambda: {}["in a slot"])
    QApplication.processEvents()
    thread = threading.Thread(target=lambda: {}["in a thread"])
    thread.start()
    thread.join()
    {}["in the main thread"]
"""


def test_uncaught_errors_of_every_thread_and_qts_messages_are_logged():
    assert subprocess.run([sys.executable, "-c", ERRORS], capture_output=True, check=False).returncode == 1
    text = log_path().read_text(encoding="utf-8")
    assert "Qt: a word from Qt" in text
    for place in ("in a slot", "in a thread", "in the main thread"):
        assert f"KeyError: '{place}'" in text


def test_the_log_stays_within_its_size():
    with logging_to_file():
        for _ in range(400):
            logging.getLogger("test").warning("x" * 19_000)
    sizes = [path.stat().st_size for path in log_path().parent.iterdir()]
    assert len(sizes) == OLD_FILES + 1
    assert max(sizes) <= FILE_BYTES


def test_a_log_that_cannot_be_written_does_no_harm_and_is_tried_again(capsys):
    log_path().parent.parent.mkdir(parents=True)
    log_path().parent.write_text("a file where the folder should be")
    with logging_to_file():
        logging.getLogger("test").warning("lost")
        log_path().parent.unlink()
        logging.getLogger("test").warning("kept")
    assert "kept" in log_path().read_text(encoding="utf-8")
    assert "Traceback" not in capsys.readouterr().err


def test_run_logs_why_it_could_not_start(heavewatch, tmp_path):
    assert heavewatch("run", tmp_path / "absent.toml", "--headless")[0] == 2
    assert "absent.toml" in log_path().read_text(encoding="utf-8")
