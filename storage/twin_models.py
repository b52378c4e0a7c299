"""The file of a twin's trained models: a numpy archive of plain numbers, which can hold no code.

`format_version` is a whole number. Every other array is named `METHOD/NAME` and holds floats.
"""

import zipfile
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from estimation.series import FloatArray
from estimation.twin.method import Model
from storage.errors import InputError
from storage.whole_file import replacing

FORMAT_VERSION = 1
_LARGEST_BYTES = 200e6


def read_models(path: Path) -> dict[str, Model]:
    models: dict[str, dict[str, FloatArray]] = defaultdict(dict)
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > _LARGEST_BYTES:
                raise ValueError("it is far too large")
        with np.load(path, allow_pickle=False) as arrays:
            if (version := int(arrays["format_version"])) > FORMAT_VERSION:
                raise InputError(
                    f"{path} has format {version}, from a newer Heavewatch. Upgrade, or train anew."
                )
            for key in set(arrays.files) - {"format_version"}:
                method, name = key.split("/", 1)
                models[method][name] = arrays[key].astype(float, casting="same_kind")
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror or error}.") from None
    except InputError:
        raise
    except Exception as error:  # numpy passes on whatever its zip and header parsers raise.
        raise InputError(
            f"{path} is damaged, or is no file of trained models ({error}). "
            "Move it away, and make it again with heavewatch train."
        ) from None
    return dict(models)


def write_models(path: Path, models: Mapping[str, Model]) -> None:
    arrays = {f"{method}/{name}": value for method, model in models.items() for name, value in model.items()}
    with replacing(path) as file:
        np.savez_compressed(file, allow_pickle=False, format_version=FORMAT_VERSION, **arrays)
