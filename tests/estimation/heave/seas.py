"""Simulated heave with known statistics."""

import numpy as np


def gaussian_sea(duration_s, rate_hz=2.0, width=0.2, period_s=11.0, seed=0):
    """Unit variance, with a log-normal spectrum whose relative width is `width`, and 1 cm of sensor noise."""
    random = np.random.default_rng(seed)
    count = round(duration_s * rate_hz)
    frequency_hz = np.fft.rfftfreq(count, 1 / rate_hz)[1:]
    density = np.exp(-0.5 * (np.log(frequency_hz * period_s) / width) ** 2) / frequency_hz
    amplitude = np.sqrt(density / density.sum()) * ([1, 1j] @ random.normal(size=(2, len(density))))
    heave_m = np.fft.irfft(np.r_[0, amplitude], count) * count / 2
    return np.arange(count) / rate_hz, heave_m + random.normal(0, 0.01, count)


def passed_within(time_s, heave_m, criteria):
    """Whether a job started at each sample would have seen heave beyond the limit."""
    beyond_s = np.r_[time_s[np.abs(heave_m) > criteria.limit_m], np.inf]
    return beyond_s[beyond_s.searchsorted(time_s)] <= time_s + criteria.job_duration_s
