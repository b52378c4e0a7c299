"""The site file, and the presets that it builds on."""

from storage.presets import preset_names
from storage.site.loader import Site, SiteUnit, load_preset, load_site

__all__ = ["Site", "SiteUnit", "load_preset", "load_site", "preset_names"]
