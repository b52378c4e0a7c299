"""The Setup page: a form over a site file."""
