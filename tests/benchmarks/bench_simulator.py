"""The simulator's free-decay periods and its speed: python -m tests.benchmarks.bench_simulator"""

import time

from estimation.simulation.options import Options
from estimation.simulation.runs import Run
from estimation.simulation.weather import Weather, jonswap_sea
from storage.site import load_preset
from tests.estimation.simulation.decay import decay_period_s

DURATION_S = 3600


def main():
    oc4 = load_preset("oc4-turbine")
    for name, *release in (("surge", 0, 3.0, 700), ("heave", 2, 1.0, 100), ("pitch", 4, 0.05, 160)):
        print(f"{name}: {decay_period_s(oc4, *release):.2f} s")
    weather = Weather(jonswap_sea(4.44, 10.66), 18.0)
    for unit in (oc4, load_preset("drilling-semi")):
        for dynamic in (True, False):
            options = Options(dynamic_lines=dynamic)
            Run(unit.floater, unit.mooring, options).whole(weather, 1, seed=0)
            began_s = time.process_time()
            Run(unit.floater, unit.mooring, options).whole(weather, DURATION_S, seed=1)
            speed = DURATION_S / (time.process_time() - began_s)
            print(f"{unit.name}, {'dynamic' if dynamic else 'catenary'} lines: {speed:,.0f} × real time")


if __name__ == "__main__":
    main()
