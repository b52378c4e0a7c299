"""The site file, and the presets that it builds on."""

from storage.presets import preset_names as preset_names
from storage.site.loader import Site as Site
from storage.site.loader import SiteUnit as SiteUnit
from storage.site.loader import load_preset as load_preset
from storage.site.loader import load_site as load_site
