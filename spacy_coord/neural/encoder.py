"""Words in context: hashed embeddings and word vectors under a stack of BiLSTMs."""

from dataclasses import dataclass

import numpy as np

from ..japanese import vectors
from .backend import Backend, Tensor
from .batch import CONTEXT_ROWS, TABLE_ROWS, Batch

Params = dict[str, np.ndarray]


def normal(scale: float, *shape: int) -> np.ndarray:
    return (scale * np.random.standard_normal(shape)).astype(np.float32)


def linear(name: str, inputs: int, outputs: int, gain: float = 1.0) -> Params:
    weights = normal(gain / inputs**0.5, inputs, outputs)
    return {f"{name}.W": weights, f"{name}.b": np.zeros(outputs, np.float32)}


@dataclass(frozen=True)
class Encoder:
    """Gives each word `2 * width` numbers. Its parameters are named `encoder.*`.

    With a `rank`, each upper layer reads that many numbers of the one below, which is faster.
    """

    width: int
    depth: int
    rank: int = 0

    def initial(self) -> Params:
        n = self.width
        params = {"encoder.table": normal(0.1, TABLE_ROWS, n)}
        params["encoder.table"][-CONTEXT_ROWS:] = 0
        params |= linear("encoder.vectors", vectors.WIDTH, n, gain=4)
        for layer in range(self.depth):
            if layer and self.rank:
                params[f"encoder.narrow{layer}"] = normal((2 * n) ** -0.5, 2 * n, self.rank)
            for name in (f"encoder.forward{layer}", f"encoder.backward{layer}"):
                params |= linear(name, self.rank or 2 * n if layer else n, 4 * n)
                params[f"{name}.U"] = normal(0.5 / n**0.5, n, 4 * n)
                params[f"{name}.b"][n : 2 * n] = 1  # Forget little at first.
        return params

    def __call__(self, net: Backend, batch: Batch) -> Tensor:
        """Return (segments * batch.width, 2 * width), a segment after another."""
        return self.layers(net, batch, batch.types, batch.context_rows())[-1]

    def layers(
        self, net: Backend, batch: Batch, types: np.ndarray, context: np.ndarray | None
    ) -> list[Tensor]:
        n_segments, n_steps = types.shape
        table = net["encoder.table"]
        # One look-up serves words and context: its gradient is as large as the table.
        wanted = np.concatenate([batch.type_rows.ravel(), np.arange(-CONTEXT_ROWS, 0) + TABLE_ROWS])
        found = net.rows(table, wanted)
        parts = found[:-CONTEXT_ROWS].reshape(*batch.type_rows.shape, -1)
        if net.training:
            parts = parts * net.dropout(net.tensor(np.ones((*parts.shape[:2], 1), np.float32)), 0.4)
        embedded = parts.sum(1) + net.linear("encoder.vectors", net.tensor(batch.type_vectors))
        places = types.ravel() * CONTEXT_ROWS + (
            0 if context is None else context.ravel() % CONTEXT_ROWS
        )
        # Without dropout a word's input is the same wherever it stands, so it is projected once.
        kinds, places = (
            (places, np.arange(len(places)))
            if net.training
            else np.unique(places, return_inverse=True)
        )
        states = net.rows(embedded, kinds // CONTEXT_ROWS)
        if context is not None:
            states = states + net.rows(found[-CONTEXT_ROWS:], kinds % CONTEXT_ROWS)

        firsts = np.arange(n_segments)[:, None] * n_steps
        orders = {
            "forward": (firsts + np.arange(n_steps)).T,
            "backward": (firsts + batch.reversal()).T,
        }
        undo = {name: order.ravel().argsort() for name, order in orders.items()}
        active = (batch.lengths + 2 > np.arange(n_steps)[:, None]).sum(axis=1).tolist()
        outputs = []
        for layer in range(self.depth):
            inputs = net.dropout(states)
            if layer and self.rank:
                inputs = inputs @ net[f"encoder.narrow{layer}"]
            halves = []
            for name, order in orders.items():
                rows = order if layer else places[order]
                half = net.lstm(f"encoder.{name}{layer}", inputs, rows, active)
                halves.append(net.rows(half.reshape(-1, self.width), undo[name]))
            states = states + net.concat(halves) if layer else net.concat(halves)
            outputs.append(states)
        return outputs


def adopt(params: Params, start: Params) -> Params:
    """Return `params` with the values that `start` has for them.

    If only `params` has narrow layers, they get the nearest fit of that rank to the full ones.
    If only `start` has them, they are multiplied out.
    """
    start = dict(start) if any(map(_is_narrow, params)) else widened(start)
    for name in params.keys() - start.keys():
        sides = _readers(name)
        if sides[0] in start:
            full = np.hstack([start[side] for side in sides])
            basis = np.linalg.svd(full, full_matrices=False)[0]
            start[name] = np.ascontiguousarray(basis[:, : params[name].shape[1]])
            start |= {side: start[name].T @ start[side] for side in sides}
    for name in params.keys() & start.keys():
        if start[name].shape != params[name].shape:
            raise ValueError(
                f"its {name} has the shape {start[name].shape}, not {params[name].shape}"
            )
    return {name: start.get(name, value) for name, value in params.items()}


def widened(params: Params) -> Params:
    """The same network with no narrow layers."""
    full = {name: value for name, value in params.items() if not _is_narrow(name)}
    for name in filter(_is_narrow, params):
        full |= {side: params[name] @ params[side] for side in _readers(name)}
    return full


def _is_narrow(name: str) -> bool:
    return name.startswith("encoder.narrow")


def _readers(narrow: str) -> list[str]:
    """The weights that read what a narrow layer gives."""
    layer = narrow.removeprefix("encoder.narrow")
    return [f"encoder.{side}{layer}.W" for side in ("forward", "backward")]
