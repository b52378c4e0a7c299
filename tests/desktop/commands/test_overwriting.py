import numpy as np
import pytest

from tests.seas import write_motion_log

SITE = """
[[units]]
name = "Rig"
preset = "drilling-semi"
[units.rao]
design = "design.csv"
[[units.feeds]]
url = "udp://127.0.0.1:5602"
"""


@pytest.mark.parametrize("kept", ["site.toml", "design.csv", "history.db"])
@pytest.mark.parametrize(
    "command",
    [
        "forecast --out",
        "loads --out",
        "replay log.csv --out",
        "replay log.csv --alarms",
        "simulate --duration 1 --out",
        "train --logs log.csv --out",
        "windows --out",
    ],
)
def test_no_command_writes_over_a_file_of_its_site(heavewatch, tmp_path, monkeypatch, command, kept):
    monkeypatch.chdir(tmp_path)
    write_motion_log(tmp_path / "log.csv", np.arange(10.0), heave_m=np.zeros(10))
    (tmp_path / "site.toml").write_text(SITE)
    rows = "".join(f"{period_s},0.5\n" for period_s in range(4, 31))
    (tmp_path / "design.csv").write_text(f"period_s,amplitude_m_per_m\n{rows}")
    (tmp_path / "history.db").write_bytes(b"months of samples")
    before = (tmp_path / kept).read_bytes()
    status, printed = heavewatch(*command.split(), kept, "--site", "site.toml")
    assert (tmp_path / kept).read_bytes() == before
    assert status == 2
    assert "would overwrite" in printed
