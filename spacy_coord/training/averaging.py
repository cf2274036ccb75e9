"""The mean of detectors that were trained one from another. It errs less than any of them."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..neural.encoder import Params, adopt, widened
from ..neural.model import params_of
from ..neural.pipe import ShippedPipe
from ..neural.weights import read_weights
from ..readers.passage import ReadError


def average_into(pipe: ShippedPipe, paths: Sequence[Path]) -> None:
    """Replace the pipe's weights with the mean of its own and those of these files."""
    own = params_of(pipe.model)
    # Each narrow layer has a basis of its own, so only their products can be averaged.
    members = [widened(own)]
    for path in paths:
        members.append(widened(read_weights(path)[0]))
        if _shapes(members[-1]) != _shapes(members[0]):
            raise ReadError(f"{path}: its layers are not those of {pipe.model.name}")
    mean = {name: np.mean([member[name] for member in members], axis=0) for name in members[0]}
    for name, value in adopt(own, mean).items():
        pipe.model.set_param(name, value)


def _shapes(params: Params) -> dict[str, tuple[int, ...]]:
    return {name: value.shape for name, value in params.items()}
