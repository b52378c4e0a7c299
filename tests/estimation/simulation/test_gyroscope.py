import math

import numpy as np
import pytest

from estimation import channels
from estimation.simulation.gyroscope import Gyroscopes
from estimation.simulation.part import Moment

PAIR = Gyroscopes(8000.0, 30.0, 12_000.0, 50e3, 20e3)
MOMENTUM_NMS, OMEGA_RADPS = 240e3, 1.2


def pitched(design, amplitude_radps, step_s=0.02, blocks=1):
    """Through twenty periods of a pitch rate that is given. A part asks its forcing only for its length."""
    time_s = np.arange(0, 20 * math.tau / OMEGA_RADPS, step_s)
    pitch_radps = amplitude_radps * np.sin(OMEGA_RADPS * time_s)
    spinning, columns, loads = design.start(), [], []
    for rates in np.array_split(pitch_radps, blocks):
        part = spinning.part(rates)
        for step, rate in enumerate(rates):
            loads.append(np.zeros(6))
            part.act(Moment(step, step_s, np.zeros(6), rate * np.eye(6)[4], loads[-1]))
        columns.append(part.columns())
    joined = {name: np.concatenate([each[name] for each in columns]) for name in columns[0]}
    return pitch_radps, np.array(loads), joined


def test_small_precession_is_that_of_a_damped_spring():
    _, _, columns = pitched(PAIR, 0.001)
    impedance = abs(20e3 - 12_000 * OMEGA_RADPS**2 + 50e3j * OMEGA_RADPS)
    assert columns[channels.PRECESSION][-1000:].max() == pytest.approx(
        MOMENTUM_NMS * 0.001 / impedance, rel=0.002
    )


def test_the_hulls_work_is_taken_off_or_stored_even_at_large_angles():
    pitch_radps, loads, columns = pitched(PAIR, 0.4)
    angle, rate = columns[channels.PRECESSION], columns[channels.PRECESSION_RATE]
    stored_J = 12_000 * rate[-1] ** 2 + 20e3 * angle[-1] ** 2
    assert angle.max() > 1
    assert -0.02 * loads[:, 4] @ pitch_radps == pytest.approx(
        0.02 * columns[channels.TAKE_OFF_POWER].sum() + stored_J, rel=0.001
    )


def test_the_hull_gains_the_angular_momentum_that_the_flywheels_lose():
    _, loads, columns = pitched(PAIR, 0.4)
    impulse_Nms = 0.02 * (np.cumsum(loads[:, 4]) - loads[:, 4] / 2)
    assert impulse_Nms == pytest.approx(2 * MOMENTUM_NMS * np.sin(columns[channels.PRECESSION]), abs=1e3)
    assert np.array_equal(loads[:, 4], columns[channels.GYROSCOPE_MOMENT])
    assert not np.delete(loads, 4, axis=1).any()


def test_a_locked_take_off_is_stable_at_a_long_step():
    _, _, columns = pitched(Gyroscopes(8000.0, 30.0, 12_000.0, 1e8, 1e8), 0.4, step_s=0.1)
    assert np.abs(columns[channels.PRECESSION]).max() < 0.002


def test_blocks_do_not_change_the_result():
    assert np.array_equal(pitched(PAIR, 0.2, 0.1)[1], pitched(PAIR, 0.2, 0.1, blocks=7)[1])
