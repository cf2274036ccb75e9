"""A trainable pipe whose weights ship in the package."""

import threading
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.pipeline import TrainablePipe
from spacy.training import Example, validate_examples
from spacy.vocab import Vocab
from thinc.api import Model, Optimizer, set_dropout_rate

from ..structure.storage import check_format
from .encoder import adopt
from .model import Gradients, params_of
from .weights import FORMAT, SHIPPED, read_weights, write_weights
from .windows import Scores

_loading = threading.Lock()


class ArchitectureError(ValueError):
    """Weights are for another model."""


class ShippedPipe(TrainablePipe):
    """Takes the shipped weights at first use, unless it has been given others."""

    factory: str  # Names the shipped file.

    def __init__(self, vocab: Vocab, model: Model, name: str, scorer: Callable | None) -> None:
        super().__init__(vocab, model, name, format=FORMAT, temperature=1.0)
        self.scorer = scorer

    def get_targets(self, examples: Iterable[Example]) -> tuple[Any, Any]:
        """Return what to ask the model, and the answers that `get_loss` compares with."""
        raise NotImplementedError

    def get_loss(self, targets: Any, scores: list[Scores]) -> tuple[float, Gradients]:
        raise NotImplementedError

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        start: str = "shipped",
    ) -> None:
        """Prepare for training.

        `start` is "shipped" to keep the weights that the pipe predicts with, "random", or the
        path of a weights file, such as a pretrained encoder. What it lacks starts at random,
        as does a model that no shipped weights fit.
        """
        if start == "shipped" and self._take_shipped():
            return
        self.cfg["temperature"] = 1.0
        self.model.initialize()
        if start not in ("shipped", "random"):
            try:
                params = adopt(params_of(self.model), read_weights(Path(start))[0])
            except ValueError as error:
                raise ValueError(f"{start} does not fit {self.model.name}: {error}") from None
            for name, value in params.items():
                self.model.set_param(name, value)

    def update(
        self,
        examples: Iterable[Example],
        *,
        drop: float = 0.0,
        sgd: Optimizer | None = None,
        losses: dict[str, float] | None = None,
    ) -> dict[str, float]:
        losses = {} if losses is None else losses
        losses.setdefault(self.name, 0.0)
        validate_examples(examples, f"{type(self).__name__}.update")
        self.require_weights()
        request, targets = self.get_targets(examples)
        set_dropout_rate(self.model, drop)
        scores, backprop = self.model.begin_update(request)
        if scores:
            loss, gradients = self.get_loss(targets, scores)
            backprop(gradients)
            losses[self.name] += loss
            if sgd:
                self.finish_update(sgd)
        return losses

    def require_weights(self) -> None:
        check_format(self.cfg["format"], self.name, FORMAT)
        if not self._take_shipped():
            raise ValueError(
                f"{self.name} has no weights: none are shipped for {self.model.name}. "
                "Train it, or load a pipeline that was saved after training."
            )

    def import_weights(self, path: Path) -> None:
        params, about = read_weights(path)
        if about.get("architecture") != self.model.name:
            raise ArchitectureError(
                f"{path} holds weights for {about.get('architecture')}, not {self.model.name}"
            )
        self.cfg["temperature"] = about["temperature"]
        for name, value in params.items():
            self.model.set_param(name, value)

    def export_weights(self, path: Path) -> None:
        """Write the weights as the package ships them."""
        about = {"architecture": self.model.name, "temperature": self.cfg["temperature"]}
        write_weights(path, params_of(self.model), **about)

    # A saved pipeline holds its own weights, so a later release cannot change its results.
    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        self._take_shipped()
        return super().to_bytes(exclude=exclude)

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        self._take_shipped()
        super().to_disk(path, exclude=exclude)

    def _take_shipped(self) -> bool:
        """Return whether the model has weights now."""
        with _loading:
            path = SHIPPED / f"{self.factory}.npz"
            if not self.model.param_names and path.exists():
                with suppress(ArchitectureError):
                    self.import_weights(path)
            return bool(self.model.param_names)
