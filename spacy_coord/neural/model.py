"""A network as a thinc Model, so that spaCy can train and save it."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, Protocol, cast

import numpy as np
from thinc.api import Model, NumpyOps
from thinc.types import FloatsXd

from .backend import Backend
from .encoder import Params
from .windows import Scores

Gradients = list[list[np.ndarray]]  # One for each tensor of each Scores.


class Network(Protocol):
    def initial(self) -> Params:
        """Fresh random parameters."""

    def __call__(self, net: Backend, request: Any) -> Iterator[Scores]: ...


def build(architecture: str, network: Network, **sizes: int) -> Model:
    """The model's name says which weights fit it. It has no parameters until it is given some."""
    name = f"{architecture}({', '.join(f'{k}={v}' for k, v in sizes.items())})"
    return Model(
        name,
        partial(_forward, network),
        init=partial(_initialize, network),
        attrs={"dropout_rate": 0.0},
        ops=NumpyOps(),
    )


def params_of(model: Model) -> dict[str, Any]:
    return {name: model.get_param(name) for name in model.param_names}


def _initialize(network: Network, model: Model, X: object = None, Y: object = None) -> None:
    for name, value in network.initial().items():
        model.set_param(name, cast(FloatsXd, value))


def _forward(
    network: Network, model: Model, request: Any, is_train: bool
) -> tuple[Any, Callable[[Gradients], Any]]:
    if not is_train:
        # Lazily, because the scores of a whole Act would fill the memory.
        return network(Backend(params_of(model)), request), lambda _: None

    from .autograd import TorchBackend

    for name in model.param_names:  # Those read from a saved pipeline are read-only.
        if not np.asarray(model.get_param(name)).flags.writeable:
            model.set_param(name, model.get_param(name).copy())
    net = TorchBackend(params_of(model), model.attrs["dropout_rate"])
    outputs = list(network(net, request))

    def backprop(gradients: Gradients) -> None:
        tensors = [tensor for scores in outputs for tensor in scores.tensors]
        for name, gradient in net.gradients(tensors, [d for ds in gradients for d in ds]).items():
            model.inc_grad(name, cast(FloatsXd, gradient))

    return [replace(s, tensors=[net.array(t) for t in s.tensors]) for s in outputs], backprop
