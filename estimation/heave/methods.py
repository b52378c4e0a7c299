"""The predictors that a site can choose from."""

from collections.abc import Callable, Mapping
from typing import Protocol

from estimation.heave.adaptive import AdaptivePredictor
from estimation.heave.arx import ArxPredictor
from estimation.heave.predictor import Prediction, Predictor
from estimation.heave.trace import Trace
from estimation.heave.wave_record import WaveRecord
from estimation.series import FloatArray


class Method(Protocol):
    """Stands still between lessons. The times are the trace's own, and each is learnt once."""

    def predict(self, trace: Trace, time_s: FloatArray, mean_level_m: float) -> Prediction: ...

    def learn(self, trace: Trace, time_s: FloatArray, mean_level_m: float) -> None: ...


MethodFactory = Callable[[Predictor, WaveRecord], Method]
PREDICTORS: Mapping[str, MethodFactory] = {"adaptive": AdaptivePredictor, "arx": ArxPredictor}
