"""`heavewatch backup`: a copy of a history, even while it is being written."""

import argparse
import time
from pathlib import Path

from desktop.commands.progress import share_bar
from storage.site import load_site


def add_arguments(parser: argparse.ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("--db", type=Path, metavar="FILE", help="the history; it may be in use")
    source.add_argument("--site", type=Path, metavar="SITE.toml", help="the site whose history it is")
    parser.add_argument(
        "--out", type=Path, required=True, metavar="PATH", help="a new file, or a folder for a dated one"
    )


def run(arguments: argparse.Namespace) -> None:
    # SQLAlchemy is slow to import, and --help does not need it.
    from storage.history.backup import back_up
    from storage.history.disk import size_text
    from storage.history.files import stamped

    path, out = arguments.db or load_site(arguments.site).history_path, arguments.out
    if out.is_dir():
        out = stamped(out / path.name, "backup", time.time())
    with share_bar() as show:
        back_up(path, out, show)
    print(f"Backed {path} up to {out} ({size_text(out.stat().st_size)}), and checked the copy.")
