import random

import pytest

from tests.fuzz.feed_targets import SEEDS

EXTREMES = [b"", b"e308", b"nan", b"-", b",", b"\n", b"9" * 40, b"\xff\xff\x7f\x7f", b"\0"]


@pytest.mark.parametrize("target", SEEDS, ids=lambda target: target.__name__)
def test_the_seeds_and_damaged_copies_of_them_keep_the_invariants(target):
    rng = random.Random(3)
    for seed in SEEDS[target]:
        target(seed)
        for _ in range(8):
            at = rng.randrange(len(seed))
            target(seed[:at] + rng.choice(EXTREMES) + seed[at + rng.randrange(4) :])
