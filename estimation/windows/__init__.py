"""From a wave forecast to the hours in which a job can be done."""
