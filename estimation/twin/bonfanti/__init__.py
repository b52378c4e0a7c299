"""Wave excitation after Bonfanti et al. 2020. numba is imported only once a method is started or trained."""

from collections.abc import Sequence

from estimation.series import Series
from estimation.twin.method import Estimator, Method, Model
from estimation.twin.subject import Subject


def _start_filter(subject: Subject, model: Model) -> Estimator:
    from estimation.twin.bonfanti.filter import HarmonicFilter

    return HarmonicFilter(subject, model)


def _train_filter(subject: Subject, runs: Sequence[Series]) -> Model:
    from estimation.twin.bonfanti.harmonics import tune

    return tune(runs)


def _start_network(subject: Subject, model: Model) -> Estimator:
    from estimation.twin.bonfanti.network import Networks

    return Networks(subject, model)


def _train_network(subject: Subject, runs: Sequence[Series]) -> Model:
    from estimation.twin.bonfanti.network_training import train

    return train(subject, runs)


FILTER = Method("Kalman filter with harmonic force states (Bonfanti et al.)", _start_filter, _train_filter)
NETWORK = Method("Feed-forward network on the motion (Bonfanti et al.)", _start_network, _train_network)
