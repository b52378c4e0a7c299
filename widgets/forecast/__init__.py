"""The coming hours: weather windows and mooring loads."""
