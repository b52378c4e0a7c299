"""The engine's estimators, each kept apart so that one can fail while the others go on."""
