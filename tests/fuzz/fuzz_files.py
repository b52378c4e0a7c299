"""Coverage-guided fuzzing of the readers of users' files. Needs `pip install atheris`.

    python -m tests.fuzz.fuzz_files TARGET FOLDER CPU_SECONDS

TARGET is a function of file_targets.py. FOLDER keeps the corpus, and any input that fails.
"""

from tests.fuzz.harness import fuzz

if __name__ == "__main__":
    fuzz("tests.fuzz.file_targets")
