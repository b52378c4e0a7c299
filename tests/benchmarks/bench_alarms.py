"""A simulated 12-hour storm through the engine, against ISA-18.2's alarm rates.

python -m tests.benchmarks.bench_alarms [PRESET...]
"""

import sys
import time
from collections import Counter

from estimation.alarms.rates import FLOOD, SPAN_S, TARGET, rates
from storage.site import load_preset
from tests import storm


def measure(preset):
    unit, started_s = load_preset(preset), time.process_time()
    events, loads = storm.play(unit, storm.simulate(unit, storm.PEAKS[preset], SPAN_S))
    raised = [event for event in events if event.event == "raised"]
    found, passed = rates([event.time_s for event in raised], SPAN_S), storm.passed_limits(unit, loads)
    hidden, chattering = storm.hidden(passed, events), storm.chattering(events)
    print(f"{preset} ({time.process_time() - started_s:.0f} CPU s)")
    print(f"  raised {len(raised)}: {dict(Counter(event.tag for event in raised))}")
    print(f"  by priority: {dict(Counter(event.priority.value for event in raised))}")
    print(f"  suppressed: {dict(Counter(event.tag for event in events if event.event == 'suppressed'))}")
    print(f"  in 10 min: mean {found.mean:.2f} (aim {TARGET}), most {found.peak} (flood above {FLOOD})")
    print(f"  chattering: {chattering or 'none'}")
    print(f"  samples past a level: {sum(map(len, passed.values())):,}, of {', '.join(passed)}")
    print(f"  of those, with no alarm in view: {len(hidden)}", flush=True)
    return found.mean <= TARGET and found.peak <= FLOOD and passed and not hidden and not chattering


if __name__ == "__main__":
    results = [measure(preset) for preset in sys.argv[1:] or storm.PEAKS]
    sys.exit(0 if all(results) else 1)
