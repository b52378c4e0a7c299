"""Coverage-guided fuzzing of the feeds' parsers. Needs `pip install atheris`.

    python -m tests.fuzz.fuzz_feeds TARGET FOLDER [-max_total_time=30 and other options of libFuzzer]

TARGET is stream, sentences, messages, miros or logs. FOLDER keeps the corpus, and any input that fails.
"""

import sys
import warnings
from pathlib import Path

import atheris


def main() -> None:
    with atheris.instrument_imports(include=["desktop", "storage"]):
        from tests.fuzz.feed_targets import SEEDS

    _, name, folder, *options = sys.argv
    target = next(target for target in SEEDS if target.__name__ == name)
    corpus = Path(folder) / name
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(SEEDS[target]):
        (corpus / f"seed-{number}").write_bytes(seed)
    warnings.simplefilter("error", RuntimeWarning)
    usual = ["-max_total_time=30", "-timeout=10", "-seed=1", "-len_control=0", f"-artifact_prefix={corpus}-"]
    words = f"-dict={Path(__file__).with_name('feeds.dict')}"
    atheris.Setup([sys.argv[0], str(corpus), *usual, words, *options], target)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
