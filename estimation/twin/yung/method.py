"""The entry in the table of methods."""

from estimation.twin.method import Estimator, Method, Model
from estimation.twin.subject import Subject
from estimation.twin.yung.identification import train


def _start(subject: Subject, model: Model) -> Estimator:
    from estimation.twin.yung.estimator import BankEstimator

    return BankEstimator(subject.mooring, model)


METHOD = Method(
    "Yung et al.: a bank of augmented Kalman filters, one for each sea state",
    _start,
    train,
    gives_totals=True,
)
