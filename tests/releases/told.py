"""What the crew did in each release's stored history."""

LIMIT_M, JOB_S = 1.35, 240.0
LINE_3_M = 1302.5
NOTE = "=1+1 Prøve: <b>winch 3</b> paid out"
REASON = "MRU sent ashore"
TABLES = ("samples", "readings", "alarms", "actions", "connections")
