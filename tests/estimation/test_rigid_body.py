import numpy as np
from scipy.spatial.transform import Rotation

from estimation.rigid_body import rotation


def test_rotation_is_roll_then_pitch_then_yaw_about_fixed_axes():
    angles = np.random.default_rng(1).uniform(-3, 3, (50, 3))
    expected = Rotation.from_euler("xyz", angles).as_matrix()
    np.testing.assert_allclose(rotation(*angles.T), expected, atol=1e-14)


def test_positive_roll_lifts_port_and_positive_pitch_dips_the_bow():
    assert (rotation(0.1, 0.0, 0.0) @ [0, 1, 0])[2] > 0
    assert (rotation(0.0, 0.1, 0.0) @ [1, 0, 0])[2] < 0


def test_angles_broadcast():
    assert rotation(np.zeros((4, 1)), np.zeros(5), 0.0).shape == (4, 5, 3, 3)
