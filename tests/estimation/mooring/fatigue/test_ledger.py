import json
import math
from dataclasses import astuple, replace

import numpy as np
import pytest
import rainflow

from estimation.mooring.fatigue.ledger import FatigueLedger
from estimation.mooring.fatigue.state import YEAR_S
from estimation.mooring.layout import Line, Mooring, Segment
from estimation.series import Series
from tests.seas import irregular

CHAIN = Segment(800, 140, 0.15, 6e8, 7.2e6, kind="studless-chain", nominal_diameter_m=0.084)
WIRE = replace(CHAIN, kind="six-strand-wire", nominal_diameter_m=0.09)
TIME_S = 1.8e9 + np.arange(9000) / 5


def moored(*segments, **settings):
    lines = tuple(
        Line(f"Line {n + 1}", (30 * x, 30 * y, -10), (800 * x, 800 * y, -200), segments or (CHAIN,))
        for n, (x, y) in enumerate([(1, 0), (0, 1), (-1, 0)])
    )
    return Mooring(lines, 0.5, 0.6, 10, 20, **settings)


def with_lines(mooring, **changes):
    return replace(mooring, lines=tuple(replace(line, **changes) for line in mooring.lines))


def storm(time_s=TIME_S):
    columns = {f"tension_{n}_N": 2e6 + irregular(time_s - TIME_S[0], 8e4 * n, seed=n) for n in (1, 2, 3)}
    return Series(time_s, {**columns, "line_model": np.full(len(time_s), 2.0)})


def by_oracle(tension_N, diameter_m=0.084):
    area_mm2 = 2 * math.pi * (1e3 * diameter_m) ** 2 / 4
    return sum(n * (size / area_mm2) ** 3 / 6e10 for size, n in rainflow.count_cycles(tension_N))


def counted(loads, mooring=None, block=100_000):
    ledger = FatigueLedger(mooring or moored())
    for start in range(0, len(loads), block):
        ledger.add(loads.rows(slice(start, start + block)))
    return ledger


def closed(ledger):
    ledger.take_state(final=True)
    return ledger.lines()


def restarted(ledger, mooring=None, final=True):
    fresh = FatigueLedger(mooring or moored())
    fresh.restore(json.loads(json.dumps(ledger.take_state(final=final), allow_nan=False, sort_keys=True)))
    return fresh


def used(ledger):
    return [line.used_share for line in closed(ledger)]


def assert_same(found, expected):
    for one, other in zip(found, expected, strict=True):
        assert astuple(one)[:6] == pytest.approx(astuple(other)[:6], rel=1e-9, abs=1e-15)
        assert one.curve == other.curve


def test_used_share_is_what_went_before_plus_the_factored_miner_sum():
    line = closed(counted(storm(), with_lines(moored(fatigue_factor=5), fatigue_used_before=0.25)))[2]
    damage = 5 * by_oracle(storm()["tension_3_N"])
    assert line.used_share - 0.25 == pytest.approx(damage, rel=1e-9)
    assert line.recent_share_per_year == pytest.approx(damage * YEAR_S / 1799.8)
    assert line.life_left_years == pytest.approx((0.75 - damage) / (damage * YEAR_S / 1799.8))
    assert (line.observed_s, line.catenary_s, line.unobserved_s) == pytest.approx((1799.8, 0, 0))


@pytest.mark.parametrize("block", [1, 7, 3001])
def test_blocks_do_not_matter(block):
    loads = storm()
    loads["tension_1_N"][500:620] = np.nan
    loads["line_model"][4000:5000] = 1
    loads = loads.rows(np.r_[0:7000, 7300:8990])
    assert_same(counted(loads, block=block).lines(), counted(loads).lines())


def test_the_recent_rate_forgets_a_storm_and_the_life_left_does_not():
    loads = storm(TIME_S[0] + np.arange(10_800.0))
    loads["tension_1_N"][3600:] = 2e6
    line = closed(counted(loads))[0]
    assert line.recent_share_per_year == 0
    assert line.life_left_years == pytest.approx(10_800 / YEAR_S / line.used_share, rel=1e-3)


def test_gaps_unknowns_wild_values_and_changes_of_model_make_no_cycle():
    time_s = np.r_[0:100, 200:500.0]
    tension_N = np.repeat([1e6, 2e6, 3e6, 1e6], 100)
    tension_N[[300, 350]] = np.nan, 1e12
    model = np.repeat([2.0, 2, 1, 1], 100)
    line = closed(counted(Series(time_s, {"tension_1_N": tension_N, "line_model": model})))[0]
    assert (line.used_share, line.observed_s, line.catenary_s, line.unobserved_s) == (0, 198, 198, 103)


def test_catenary_cycles_count_but_give_no_rate():
    loads = storm()
    loads["line_model"][:] = 1
    line = closed(counted(loads))[0]
    assert line.used_share == pytest.approx(by_oracle(loads["tension_1_N"]))
    assert (line.recent_share_per_year, line.life_left_years, line.observed_s) == (None, None, 0)


def test_a_line_is_as_worn_as_its_worst_segment():
    thin = replace(CHAIN, nominal_diameter_m=0.07)
    line = closed(counted(storm(), moored(WIRE, thin, CHAIN)))[0]
    assert line.used_share == pytest.approx(by_oracle(storm()["tension_1_N"], 0.07))
    assert line.curve == "DNV S-N, studless chain"


def test_unknown_is_never_zero():
    assert FatigueLedger(moored()).lines()[0].used_share is None
    line = closed(counted(storm(), moored(CHAIN, replace(CHAIN, kind=None))))[0]
    assert (line.used_share, line.life_left_years, line.curve) == (None, None, None)
    assert "Segment 2" in line.note


@pytest.mark.parametrize("final", [True, False])
def test_a_restart_with_rows_fed_again_counts_each_once(final):
    mooring = moored(WIRE, CHAIN)
    ledger = restarted(counted(storm().rows(slice(5030)), mooring), mooring, final)
    ledger.add(storm().rows(slice(1000, None)))
    assert_same(closed(ledger), closed(counted(storm(), mooring)))


def test_time_switched_off_is_not_observed():
    ledger = restarted(counted(storm()))
    ledger.add(storm(TIME_S + 86_400))
    assert closed(ledger)[0].unobserved_s == pytest.approx(86_400 - 1799.8)


def test_a_state_comes_about_once_a_minute():
    ledger, loads, states = FatigueLedger(moored()), storm(), 0
    for start in range(0, len(loads), 10):
        ledger.add(loads.rows(slice(start, start + 10)))
        states += ledger.take_state() is not None
    assert states == 30


@pytest.mark.parametrize(
    "edit",
    [
        lambda line, place: replace(line, name=f"Line {place}"),
        lambda line, place: replace(line, name=f"Leg {place}", anchor_m=(*line.anchor_m[:2], -230)),
        lambda line, place: replace(line, name=f"Line {place}", fairlead_m=(0, 0, -5)),
        lambda line, place: replace(
            line, name=f"Line {place}", fairlead_m=(0, 0, -5), anchor_m=tuple(np.add(line.anchor_m, 20))
        ),
    ],
)
def test_damage_follows_a_line_through_reordering_and_editing(edit):
    ledger = counted(storm())
    lines = tuple(edit(line, place) for place, line in enumerate(moored().lines[::-1], 1))
    assert used(restarted(ledger, replace(moored(), lines=lines))) == pytest.approx(used(ledger)[::-1])


def test_a_line_left_out_of_the_site_file_has_its_damage_when_it_returns():
    ledger = counted(storm())
    without = restarted(ledger, replace(moored(), lines=moored().lines[1:]))
    assert used(without) == pytest.approx(used(ledger)[1:])
    assert used(restarted(without)) == pytest.approx(used(ledger))


@pytest.mark.parametrize(
    "mooring", [moored(replace(CHAIN, nominal_diameter_m=0.07)), moored(WIRE, fatigue_curves="api")]
)
def test_another_curve_is_worked_out_from_the_histogram(mooring):
    ledger = counted(storm(), moored(replace(CHAIN, kind=None)))
    assert used(restarted(ledger, mooring)) == pytest.approx(used(counted(storm(), mooring)), rel=0.01)


@pytest.mark.parametrize("state", [[], {}, {"version": 9}, {"version": 1, "counted_s": 2e9, "lines": [{}]}])
def test_a_damaged_state_is_logged_and_the_count_goes_on(state, caplog):
    ledger = FatigueLedger(moored())
    ledger.restore(state)
    ledger.add(storm())
    assert used(ledger) == used(counted(storm()))
    assert "cannot be read" in caplog.text


def test_neither_a_lost_line_nor_a_new_length_makes_a_cycle():
    def steady(start_s, *tensions_N):
        columns = {f"tension_{n}_N": np.full(15, value) for n, value in enumerate(tensions_N, 1)}
        return Series(start_s + np.arange(15.0), {**columns, "line_model": np.full(15, 2.0)})

    ledger = counted(steady(0, 2e6, 2e6, 2e6))
    ledger.set_lost(frozenset({1}))
    first, *rest = moored().lines
    ledger.set_mooring(replace(moored(), lines=(first.with_length(810), *rest)))
    ledger.add(steady(15, 1e6, 0.0, 2e6))
    assert [(line.used_share, line.unobserved_s) for line in closed(ledger)] == [(0, 0), (0, 15), (0, 0)]


def test_alarms_rise_once_at_each_level_and_a_renewal_clears_them_for_good():
    mooring = with_lines(
        moored(fatigue_factor=0.4 / by_oracle(storm()["tension_3_N"])), fatigue_used_before=0.48
    )
    ledger = FatigueLedger(mooring)
    assert ledger.conditions(0) == []
    ledger.add(storm())
    assert {(c.tag, c.priority) for c in ledger.conditions(1)} == {
        ("fatigue_warning_2", "low"),
        ("fatigue_warning_3", "low"),
        ("fatigue_high_3", "medium"),
    }
    assert ledger.conditions(2) == []
    ledger.renew(2)
    assert {(c.tag, c.active) for c in ledger.conditions(3)} == {
        ("fatigue_warning_3", False),
        ("fatigue_high_3", False),
    }
    ledger = restarted(ledger, mooring, final=False)
    ledger.add(storm(TIME_S[:100] + 3600))
    assert used(ledger)[2] < 0.05
