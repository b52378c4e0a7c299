import ast
import re
from fnmatch import fnmatchcase
from pathlib import Path

from estimation.alarms.catalogue import CATALOGUE, Kind, entry, pattern

ROOT = Path(__file__).parents[3]
TAG_ARGUMENT = {"Condition": 1, "Alarm": 0, "Fault": 0, "LimitWatch": 0}
ASSEMBLED = {
    "estimation/load_forecast/warning.py": [
        f"{name}_forecast_{level}" for name in ("tension", "offset") for level in ("warning", "high")
    ],
    "estimation/mooring/cells/monitor.py": [f"load_cell_{fault}_1" for fault in ("stuck", "drift", "lost")],
    "estimation/mooring/fatigue/ledger.py": ["fatigue_warning_1", "fatigue_high_1"],
    "estimation/mooring/monitor.py": ["line_failure_1"],
    "estimation/twin/parameters/watch.py": ["drift_mass"],
}
"""Tags that a module puts together from parts. A new module that does so must be added here."""


def tags_in_the_source():
    for path in (path for top in ("estimation", "desktop") for path in (ROOT / top).rglob("*.py")):
        source = path.read_text(encoding="utf-8")
        if path.parent.name == "alarms" or not re.search(r"estimation\.alarms|import Fault", source):
            continue
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Call) and (index := TAG_ARGUMENT.get(ast.unparse(node.func))) is not None:
                written = ast.unparse(node.args[index])
                if literal := re.fullmatch(r"f?'([a-z]\w*?)(\{\w+\})?'", written):
                    yield literal[1] + ("1" if literal[2] else "")
                elif not written.endswith(".tag"):
                    yield from ASSEMBLED[path.relative_to(ROOT).as_posix()]


def test_the_catalogue_has_every_tag_that_is_raised_and_no_other():
    assert {pattern(tag) for tag in tags_in_the_source()} == CATALOGUE.keys()


def test_every_cause_is_listed_and_no_limit_is_delayed():
    for listed in CATALOGUE.values():
        for cause in filter(None, (listed.above, *listed.follows)):
            assert any(fnmatchcase(tag, cause) for tag in CATALOGUE)
        assert listed.kind is Kind.SYSTEM or listed.wait_s == 0


def test_the_manual_names_every_tag():
    manual = (ROOT / "docs" / "alarms.md").read_text(encoding="utf-8")
    assert [tag for tag in CATALOGUE if f"`{tag.replace('#', 'N')}`" not in manual] == []


def test_a_lines_number_is_filled_in():
    assert (entry("tension_warning_12").title, entry("tension_warning_12").above) == (
        "Line 12 tension warning",
        "tension_high_12",
    )


def test_an_unlisted_tag_has_advice_and_is_never_delayed_or_suppressed():
    unknown = entry("bilge_level")
    assert unknown.advice
    assert (unknown.title, unknown.above, unknown.follows, unknown.wait_s) == ("Bilge level", "", {}, 0)
