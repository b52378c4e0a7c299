"""What a site's history knows of a unit."""

from estimation import past
from estimation.connection import CONNECTION
from estimation.connection_log import LISTED
from estimation.documents import FORECAST, stored_forecast
from estimation.mooring.layout import Mooring
from estimation.mooring.monitor import LINES_STATE
from estimation.mooring.register import LineRegister
from estimation.planning import RAO_STATE
from estimation.rao.learner import RaoLearner
from estimation.rao.rao import Rao
from estimation.unit import Unit
from estimation.waves.forecast import Forecast
from storage.history import History
from storage.site import Site


def read_past(history: History, unit: str, now_s: float) -> past.Past:
    return past.Past(
        streams={name: history.read(unit, name, now_s - past.SPAN_S, now_s) for name in past.STREAMS},
        states=history.states(unit),
        forecast=read_forecast(history, unit),
        connections=history.documents(unit, CONNECTION, last=LISTED),
    )


def read_forecast(history: History, unit: str) -> Forecast | None:
    return next(map(stored_forecast, history.documents(unit, FORECAST, last=1)), None)


def newest_forecast(site: Site, unit: Unit) -> Forecast | None:
    if not site.history_path.exists():
        return None
    with History.open_existing(site.history_path) as history:
        return read_forecast(history, unit.name)


def lines_in_force(site: Site, unit: Unit, laid: Mooring) -> LineRegister:
    """With the lengths and the breaks that the console has noted."""
    register = LineRegister(laid)
    if site.history_path.exists():
        with History.open_existing(site.history_path) as history:
            register.restore(history.states(unit.name).get(LINES_STATE) or {})
    return register


def learnt_rao(site: Site, unit: Unit) -> Rao | None:
    """None unless something has been learnt."""
    if not site.history_path.exists():
        return None
    with History.open_existing(site.history_path) as history:
        state = history.states(unit.name).get(RAO_STATE)
    learner = RaoLearner(unit)
    if state is not None:
        learner.restore(state)
    return None if learner.rao is unit.design_rao else learner.rao
