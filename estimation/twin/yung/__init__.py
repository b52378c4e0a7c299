"""Yung et al.: a bank of augmented Kalman filters, one for each sea state."""
