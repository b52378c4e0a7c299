"""How things stand, as the foot of the Setup page says it."""

from collections.abc import Sequence

from desktop.setup.host import Host
from storage.site import Site
from storage.site.editor import SiteEditor
from widgets.parts import set_role
from widgets.setup.fields import Remark
from widgets.setup.page import SetupPage


def draw_start(page: SetupPage, host: Host, problem: str) -> None:
    page.start.back.setVisible(host.site is not None)
    if host.site is not None:
        page.start.lead.setText(f"“{host.site.name}” is being watched, until you start another site.")
    elif host.station is not None:
        page.start.lead.setText("This is the demo. To watch a real unit, set up a site or open one.")
    page.say(problem, is_wrong=bool(problem))


def draw_footer(
    page: SetupPage, host: Host, editor: SiteEditor, remarks: Sequence[Remark], is_checked: bool
) -> None:
    is_running, edited = host.site is not None and host.site.path == editor.path, editor.edited
    page.apply.setEnabled(is_checked and not remarks)
    if is_running:
        page.apply.setText("Save and apply" if edited else "Restart with this file")
    else:
        page.apply.setText("Save and start" if edited else "Start this site")
    set_role(page.apply, "primary" if edited or not is_running else "")
    page.discard.setEnabled(edited)
    page.other_site.setVisible(not edited)
    page.find_mistake.setVisible(bool(remarks) and remarks[0].spot is not None)
    if remarks:
        more = f" ({len(remarks) - 1} more)" if len(remarks) > 1 else ""
        page.say(f"{remarks[0].where}: {remarks[0].text}{more}".removeprefix(": "), is_wrong=True)
    elif host.outcome is not None and not host.outcome.is_applied:
        page.say(host.outcome.message, is_wrong=True)
    elif host.site is not None and (warning := _warning(host.site, editor)):
        page.say(warning, is_wrong=True)
    elif edited and is_running:
        page.say("Not saved yet. Applying shows NO DATA for some seconds. The history is kept.")
    elif edited:
        page.say(f"Not saved yet: {editor.path}")
    else:
        page.say(host.outcome.message if host.outcome else str(editor.path))


def _warning(running: Site, editor: SiteEditor) -> str:
    if running.path != editor.path:
        return f"Starting {editor.path} ends the watch on “{running.name}”."
    origins = [editor.origin(unit) for unit in editor.document["units"]]
    kept = {str(editor.saved["units"][n].get("name")).strip() for n in origins if n is not None}
    gone = [entry.unit.name for entry in running.units if entry.unit.name not in kept]
    if not gone:
        return ""
    return f"{', '.join(gone)} will no longer be watched. The history stays under that name."
