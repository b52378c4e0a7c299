"""Line tensions and their uncertainty, from smoothed motion."""
