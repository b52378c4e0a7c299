"""`python -m desktop` is the `heavewatch` command."""

from desktop import main

raise SystemExit(main())
