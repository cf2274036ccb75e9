"""The few operations in which numpy and PyTorch differ.

A network is written once, against a `Backend`. It predicts in numpy and trains in PyTorch,
which supplies the gradients.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

Tensor = Any  # A numpy array or a PyTorch tensor.

_CACHED_ROWS = 256


class Backend:
    """Prediction in numpy."""

    training = False

    def __init__(self, params: Mapping[str, Tensor]) -> None:
        self.params = params

    def __getitem__(self, name: str) -> Tensor:
        return self.params[name]

    def tensor(self, array: np.ndarray) -> Tensor:
        return array

    def array(self, tensor: Tensor) -> np.ndarray:
        return tensor

    def concat(self, tensors: Sequence[Tensor]) -> Tensor:
        return np.concatenate(tensors, axis=-1)

    def rows(self, table: Tensor, indexes: np.ndarray) -> Tensor:
        return table.take(indexes, axis=0)

    def pick(self, matrix: Tensor, columns: np.ndarray) -> Tensor:
        """From each row of the matrix, the columns that the same row of `columns` lists."""
        firsts = np.arange(len(matrix), dtype=np.int32) * matrix.shape[1]
        return matrix.take(columns + firsts.reshape(-1, *[1] * (columns.ndim - 1)))

    def relu(self, tensor: Tensor) -> Tensor:
        return np.maximum(tensor, 0)

    def dropout(self, tensor: Tensor, share: float = 1.0) -> Tensor:
        return tensor

    def linear(self, name: str, tensor: Tensor) -> Tensor:
        flat = tensor.reshape(-1, tensor.shape[-1]) @ self[f"{name}.W"]
        flat += self[f"{name}.b"]
        return flat.reshape(*tensor.shape[:-1], flat.shape[-1])

    def lstm(self, name: str, inputs: Tensor, order: np.ndarray, active: list[int]) -> Tensor:
        """Run an LSTM over the rows of `inputs` that `order` lists, as (time, batch).

        At each step only the first `active` of the batch matter. The gates are input, forget,
        cell and output.
        """
        n = len(self[f"{name}.U"])
        # sigmoid(x) = (1 + tanh(x / 2)) / 2, so one call of tanh serves all four gates. The
        # halving of x goes into the weights, and the state is kept doubled.
        scale = np.repeat(np.array([0.5, 0.5, 1, 0.5], np.float32), n)
        weights = np.vstack([self[f"{name}.W"], self[f"{name}.b"]]) * scale
        recurrent = self[f"{name}.U"] * (scale / 2)
        inputs = np.column_stack([inputs, np.ones(len(inputs), np.float32)])
        projected = inputs @ weights if len(inputs) < order.size else None
        outputs = np.zeros((*order.shape, n), np.float32)
        state = np.zeros_like(outputs[0])
        cell = np.zeros_like(state)
        # A few steps at a time, so that the gates stay in the processor's cache.
        stride = max(_CACHED_ROWS // order.shape[1], 1)
        for first in range(0, len(order), stride):
            size = active[first]
            rows, state, cell = order[first : first + stride, :size], state[:size], cell[:size]
            gates = inputs[rows.ravel()] @ weights if projected is None else projected[rows.ravel()]
            for gate, output in zip(
                gates.reshape(*rows.shape, -1), outputs[first:, :size], strict=False
            ):
                gate += state @ recurrent
                opening, forget, new, out = (
                    np.tanh(gate, out=gate).reshape(-1, 4, n).transpose(1, 0, 2).copy()
                )
                opening *= new
                opening += new
                forget *= cell
                cell += forget
                cell += opening
                cell *= 0.5
                state = np.tanh(cell, out=output)
                out *= state
                state += out
        outputs *= 0.5
        return outputs
