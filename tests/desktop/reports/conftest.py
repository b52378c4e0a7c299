import pytest

from tests.desktop.reports.night import night_site, write_night


@pytest.fixture(scope="session")
def night(tmp_path_factory):
    """A site whose history holds the night shift. Tests only read it."""
    site = night_site(tmp_path_factory.mktemp("night"))
    write_night(site)
    return site
