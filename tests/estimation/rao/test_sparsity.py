import numpy as np
import pytest

from estimation.rao.rao import Rao
from estimation.rao.sparsity import sparsity_warning
from storage.rao_files import read_rao


def oscillator(periods_s, damping=0.05):
    """Resonant at 20 s, under a force that fades in short waves."""
    ratio = 20 / np.array(periods_s, dtype=float)[::-1]
    amplitude = np.exp(-(ratio**2)) / np.hypot(1 - ratio**2, 2 * damping * ratio)
    return Rao(ratio / 20, amplitude[np.newaxis])


@pytest.mark.parametrize("damping", [0.05, 0.6])
def test_close_periods_need_no_warning_with_or_without_a_peak(damping):
    assert sparsity_warning(oscillator(range(4, 80), damping)) == ""


@pytest.mark.parametrize(
    ("periods_s", "words"),
    [
        ([*range(4, 16), 25, 40], "between 15 and 25 s"),
        ([*range(4, 21), 30, 40], "between 20 and 30 s"),
        (range(4, 16), "ends at 15 s"),
        (range(4, 20), "ends at 19 s"),
        (range(22, 40), "starts at 22 s"),
    ],
)
def test_the_warning_says_where_periods_are_missing(periods_s, words):
    assert words in sparsity_warning(oscillator(periods_s))


def test_of_two_published_rigs_only_the_sparse_one_is_warned_of(shared_data):
    assert "between 20 and 30 s" in sparsity_warning(read_rao(shared_data / "rao" / "semisub-mss.4"))
    assert sparsity_warning(read_rao(shared_data / "rao" / "semisub-4subsea.csv")) == ""
