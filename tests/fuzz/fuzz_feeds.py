"""Coverage-guided fuzzing of the feeds' parsers. Needs `pip install atheris`.

    python -m tests.fuzz.fuzz_feeds TARGET FOLDER CPU_SECONDS

TARGET is stream, sentences, messages, miros or logs. FOLDER keeps the corpus, and any input that fails.
"""

from tests.fuzz.harness import fuzz

if __name__ == "__main__":
    fuzz("tests.fuzz.feed_targets")
