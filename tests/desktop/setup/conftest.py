from types import SimpleNamespace

import pytest

from desktop.setup.host import Host
from desktop.window.main_window import MainWindow
from storage.site import load_site
from tests.desktop.setup.crew import Crew, free_port

SITE = """\
[forecast]
product = "none"

# Ours
[[units]]
name = "Rig"
heave = {{ limit_m = 1.2345678, job_duration_s = 300, predictor = "arx" }}

[[units.feeds]]
url = "udp://127.0.0.1:{port}"
"""


@pytest.fixture
def console(qtbot, tmp_path):
    """A live site of one rig, in the real window, with the Setup page open."""
    path, port = tmp_path / "site.toml", free_port()
    path.write_text(SITE.format(port=port))
    with Host() as host:
        window = MainWindow(host.start(load_site(path)).station, "site", lambda: "")
        qtbot.addWidget(window)
        window.show()
        window.show_page("setup")
        crew = Crew(lambda: window.pages["setup"])
        yield SimpleNamespace(host=host, window=window, crew=crew, path=path, port=port)
        window.close()
