"""The `heavewatch` command, noting when its window has been painted and the newest sample on it.

`python -m tests.benchmarks.watched_window PAINTS.npy COMMAND...` prints the time of the first paint, and of
the first with a decision.
"""

import sys
import time


def watch(paints):
    from PySide6.QtCore import QEvent

    from desktop.window.main_window import MainWindow
    from estimation.heave.outlook import Decision
    from widgets.header import Header

    draw, drawn, awaited = Header.draw, [], ["window", "decision"]

    def noting_draw(header, view, *others):
        drawn[:] = [view.snapshot]
        draw(header, view, *others)

    def noting_event(window, event):
        # Qt paints all that has changed, and hands it to the screen, within this event.
        paints_now = event.type() == QEvent.Type.UpdateRequest
        handled = super(MainWindow, window).event(event)
        if paints_now and drawn:
            snapshot = drawn[0]
            paints.append((time.time(), snapshot.heave_trace.time_s[-1:].max(initial=0.0)))
            decided = snapshot.heave.decision in (Decision.GO, Decision.MARGINAL, Decision.NO_GO)
            if awaited and (awaited[0] == "window" or decided):
                print(awaited.pop(0), time.time(), flush=True)
        return handled

    Header.draw, MainWindow.event = noting_draw, noting_event


def main():
    import desktop.display

    paints, present = [], desktop.display.present

    def watched_present(*arguments, **named):
        watch(paints)
        present(*arguments, **named)

    # Qt is imported no sooner than the command itself would.
    desktop.display.present = watched_present
    status = desktop.main(sys.argv[2:])
    import numpy as np

    np.save(sys.argv[1], paints)
    return status


if __name__ == "__main__":
    raise SystemExit(main())
