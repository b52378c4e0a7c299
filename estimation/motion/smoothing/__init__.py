"""A smooth pose and rate from noisy sensors, three seconds late."""
