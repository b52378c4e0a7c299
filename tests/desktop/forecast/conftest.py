import pytest

from tests.desktop.forecast.thredds import MODELS, Thredds


@pytest.fixture(params=MODELS)
def thredds(request):
    server = Thredds(request.param)
    yield server
    server.close()


@pytest.fixture
def ww3():
    server = Thredds("ww3-4km")
    yield server
    server.close()
