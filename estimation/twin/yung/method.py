"""The entry in the table of methods. numba and scipy.signal are imported only once it is used."""

from collections.abc import Sequence

from estimation.series import Series
from estimation.twin.method import Estimator, Method, Model
from estimation.twin.subject import Subject


def _start(subject: Subject, model: Model) -> Estimator:
    from estimation.twin.yung.estimator import BankEstimator

    return BankEstimator(subject.mooring, model)


def _train(subject: Subject, runs: Sequence[Series]) -> Model:
    from estimation.twin.yung.identification import train

    return train(subject, runs)


METHOD = Method(
    "Yung et al.: a bank of augmented Kalman filters, one for each sea state",
    _start,
    _train,
    gives_totals=True,
)
