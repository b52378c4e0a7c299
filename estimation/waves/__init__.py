"""Wave spectra, forecasts and measured seas."""
