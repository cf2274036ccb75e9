"""Training in PyTorch. Nothing imports this module to predict."""

from collections.abc import Mapping, Sequence
from functools import cache

import numpy as np

from .backend import Backend, Tensor

try:
    import torch
except ImportError as error:
    raise ImportError(
        "Training needs PyTorch: install spacy-coord with its extra [train]."
    ) from error


@cache
def _fast_type() -> torch.dtype:
    """bfloat16 where the processor computes in it, which makes training half again as fast."""
    native = getattr(torch.cpu, "_is_avx512_bf16_supported", lambda: False)()
    return torch.bfloat16 if native else torch.float32


class TorchBackend(Backend):
    """Shares the memory of numpy parameters, and records how they are used."""

    training = True

    def __init__(self, params: Mapping[str, np.ndarray], rate: float, exact: bool = False) -> None:
        floats = {name: value for name, value in params.items() if value.dtype.kind == "f"}
        super().__init__({k: torch.from_numpy(v).requires_grad_() for k, v in floats.items()})
        self.rate = rate
        self.type = torch.float32 if exact else _fast_type()

    def gradients(
        self, outputs: Sequence[Tensor], d_outputs: Sequence[np.ndarray]
    ) -> dict[str, np.ndarray]:
        torch.autograd.backward(outputs, [torch.from_numpy(d) for d in d_outputs])
        return {name: p.grad.numpy() for name, p in self.params.items() if p.grad is not None}

    def tensor(self, array: np.ndarray) -> Tensor:
        return torch.from_numpy(np.ascontiguousarray(array))

    def array(self, tensor: Tensor) -> np.ndarray:
        return tensor.detach().numpy()

    def concat(self, tensors: Sequence[Tensor]) -> Tensor:
        return torch.cat(list(tensors), dim=-1)

    def rows(self, table: Tensor, indexes: np.ndarray) -> Tensor:
        chosen = table.index_select(0, self.tensor(indexes.ravel()).long())
        return chosen.reshape(*indexes.shape, *table.shape[1:])

    def pick(self, matrix: Tensor, columns: np.ndarray) -> Tensor:
        flat = self.tensor(columns.reshape(len(columns), -1)).long()
        return matrix.gather(1, flat).reshape(columns.shape)

    def relu(self, tensor: Tensor) -> Tensor:
        return torch.relu(tensor)

    def dropout(self, tensor: Tensor, share: float = 1.0) -> Tensor:
        rate = self.rate * share
        if not rate:
            return tensor
        # Random bytes are several times cheaper than PyTorch's Bernoulli draws.
        noise = np.frombuffer(np.random.bytes(tensor.numel()), np.uint8).reshape(tensor.shape)
        return tensor * self.tensor((noise >= 256 * rate) * np.float32(1 / (1 - rate)))

    def linear(self, name: str, tensor: Tensor) -> Tensor:
        product = tensor.to(self.type) @ self[f"{name}.W"].to(self.type)
        return product.float() + self[f"{name}.b"]

    def lstm(self, name: str, inputs: Tensor, order: np.ndarray, active: list[int]) -> Tensor:
        inputs = self.rows(inputs, order)
        bias = self[f"{name}.b"]
        weights = [self[f"{name}.W"].T, self[f"{name}.U"].T, bias, torch.zeros_like(bias)]
        weights = [weight.to(self.type).contiguous() for weight in weights]
        zeros = torch.zeros(1, inputs.shape[1], len(bias) // 4, dtype=self.type)
        outputs, _, _ = torch.lstm(
            inputs.to(self.type), (zeros, zeros), weights, True, 1, 0.0, True, False, False
        )
        return outputs.float()
