"""Files of parameters, in half precision."""

import io
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ..structure.storage import check_format

FORMAT = 1
SHIPPED = Path(__file__).parent.parent / "weights"


def write_weights(path: Path, params: Mapping[str, np.ndarray], **about: Any) -> None:
    arrays: dict[str, Any] = {name: _floats_as(np.float16, value) for name, value in params.items()}
    buffer = io.BytesIO()
    np.savez_compressed(buffer, about=json.dumps({"format": FORMAT, **about}), **arrays)
    path.parent.mkdir(parents=True, exist_ok=True)
    # A checkpoint that is cut short must not replace the one before it.
    partial = path.with_name(path.name + ".partial")
    partial.write_bytes(buffer.getvalue())
    partial.replace(path)


def read_weights(path: Path) -> tuple[dict[str, np.ndarray], dict[str, Any]]:
    """Return the parameters, and what was written about them."""
    with np.load(path) as stored:
        about = json.loads(str(stored["about"]))
        check_format(about.get("format"), path, FORMAT)
        return {k: _floats_as(np.float32, stored[k]) for k in stored.files if k != "about"}, about


def _floats_as(kind: type, array: np.ndarray) -> np.ndarray:
    return array.astype(kind) if array.dtype.kind == "f" else array
