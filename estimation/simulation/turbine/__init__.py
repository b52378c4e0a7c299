"""A wind turbine, in the four models of Kvittem et al."""
