"""Pretraining of the encoder on unlabelled text.

The top layer fills in masked words. The two directions of the first layer, which see only
one side, also predict the next word: that gives a signal at little cost.
"""

import math
import random
from collections import Counter
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np
import torch

from ..japanese.segments import Segment
from ..japanese.sentences import read
from ..neural.autograd import TorchBackend
from ..neural.batch import Batch, batches
from ..neural.encoder import Encoder, linear
from ..neural.weights import write_weights

VOCABULARY = 3_072
MASK_RATE, PREDICTED_NEXT = 0.18, 0.15
LEARN_RATE, WARM_UP = 4e-3, 200
CELLS = 2_000
POOL = 3_000  # Texts sorted by length at a time.


def pretrain(
    texts: list[str], output: Path, encoder: Encoder, words: int, log: Callable[[str], None]
) -> None:
    """Train on about `words` words, and write the encoder to `output` along the way."""
    random.shuffle(texts)
    counts = Counter(word.norm for s in _segments(texts[:30_000]) for word in s.words)
    classes = {norm: i + 1 for i, (norm, _) in enumerate(counts.most_common(VOCABULARY - 1))}
    n = encoder.width
    params = encoder.initial() | linear("words", n, VOCABULARY) | linear("masked", 2 * n, n)
    params |= linear("next", n, n) | linear("previous", n, n)
    net = TorchBackend(params, rate=0.0)
    optimizer = torch.optim.AdamW(
        net.params.values(), betas=(0.9, 0.98), weight_decay=0.02, fused=True
    )
    seen, step, recent = 0, 0, []
    while seen < words:
        group = list(batches(_segments(texts[:POOL]), CELLS))
        texts = texts[POOL:] + texts[:POOL]
        random.shuffle(group)
        for batch in group:
            step, seen = step + 1, seen + int(batch.lengths.sum())
            if seen >= words:
                break
            rate = min(step / WARM_UP, 1, 2.5 * (1 - seen / words))
            optimizer.param_groups[0]["lr"] = LEARN_RATE * rate
            loss = _loss(net, encoder, batch, classes)
            optimizer.zero_grad()
            loss.backward()
            torch.nn.utils.clip_grad_norm_(net.params.values(), 1.0)
            optimizer.step()
            recent.append(loss.item())
        log(f"{min(seen, words):,} words, loss {math.fsum(recent) / max(len(recent), 1):.3f}")
        recent = []
        write_weights(output, {k: v for k, v in params.items() if k.startswith("encoder.")})


def _segments(texts: Iterable[str]) -> list[Segment]:
    sentences = (s for text in texts for s in read(text) if not s.fault)
    return [segment for s in sentences for segment in s.segments if 3 < len(segment) < 300]


def _loss(
    net: TorchBackend, encoder: Encoder, batch: Batch, classes: dict[str, int]
) -> torch.Tensor:
    targets = np.array([classes.get(word.norm, 0) for word in batch.words])[batch.types].ravel()
    real = batch.types > 0
    masked = real & (np.random.random(real.shape) < MASK_RATE)
    layers = encoder.layers(net, batch, np.where(masked, 1, batch.types), None)
    at = np.flatnonzero(masked)
    near = np.flatnonzero(real & (np.random.random(real.shape) < PREDICTED_NEXT))
    n = encoder.width
    states = torch.cat(
        [
            net.linear("masked", net.rows(layers[-1], at)),
            net.linear("next", net.rows(layers[0], near - 1)[:, :n]),
            net.linear("previous", net.rows(layers[0], near + 1)[:, n:]),
        ]
    )
    wanted = net.tensor(targets[np.concatenate([at, near, near])])
    total = torch.nn.functional.cross_entropy(net.linear("words", states), wanted, reduction="sum")
    return total / max(len(wanted), 1)
