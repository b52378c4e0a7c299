import time

from estimation.validation.comparison import Bench
from estimation.validation.yung import experiment
from storage.site import load_preset


def test_both_ways_come_near_the_published_correlations_even_on_short_runs():
    regular, irregular = experiment(Bench(load_preset, iter, clock=time.process_time, quick=True))
    for published_row, irregular_row in zip(regular.rows[:4], irregular.rows[:4], strict=True):
        assert min(*published_row[2:], *irregular_row[2:]) > published_row[1] - 0.05
