"""The few operations in which numpy and PyTorch differ.

A network is written once, against a `Backend`. It predicts in numpy and trains in PyTorch,
which supplies the gradients.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

Tensor = Any  # A numpy array or a PyTorch tensor.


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

    def lstm(self, name: str, inputs: Tensor) -> Tensor:
        """Run an LSTM over (time, batch, width). Gates are input, forget, cell and output."""
        recurrent = self[f"{name}.U"]
        n = len(recurrent)
        # sigmoid(x) = (1 + tanh(x / 2)) / 2, so one call of tanh serves all four gates.
        scale = np.repeat(np.array([0.5, 0.5, 1, 0.5], np.float32), n)
        shift = 1 - scale
        gates = self.linear(name, inputs)
        outputs = np.empty((*inputs.shape[:2], n), np.float32)
        state = np.zeros_like(outputs[0])
        cell = np.zeros_like(state)
        for gate, output in zip(gates, outputs, strict=True):
            gate += state @ recurrent
            gate *= scale
            np.tanh(gate, out=gate)
            gate *= scale
            gate += shift
            cell *= gate[:, n : 2 * n]
            cell += gate[:, :n] * gate[:, 2 * n : 3 * n]
            state = np.multiply(np.tanh(cell), gate[:, 3 * n :], out=output)
        return outputs
