"""The turbine models' names, for menus and options that must not wait for numba."""

DESCRIPTIONS = {
    "disc": "a drag disc in the relative wind at the hub",
    "loads": "the loads of the same rotor on a fixed tower",
    "corrected": "those loads, with the controller's linearised answer to the hub's motion",
    "rotor": "rigid blades by blade-element momentum, with torque and pitch control",
}
DEFAULT = "corrected"

RATED_BAND = 0.1
"""Within this share of rated wind the controller keeps changing regime, and no linear model holds."""
