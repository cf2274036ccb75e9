"""How far the link scorer is from its labels, and from its teachers."""

import numpy as np

from ...neural.windows import MASKED, Scores, log_softmax, partial_loss
from .targets import Targets

# The rest goes to the teachers' best tree, which knows what their separate opinions do not:
# that scopes nest, and the drafting rule.
OPINION_WEIGHT = 0.7


def link_loss(scores: Scores, targets: Targets) -> tuple[float, list[np.ndarray]]:
    """Return the loss for the log, and the gradient for the roles, starts, ends and pairs."""
    opinions = _opinions(scores, targets)
    share = OPINION_WEIGHT * opinions[0].any(axis=1, keepdims=True).astype(np.float32)
    total, gradients = 0.0, []
    for tensor, right, wanted in zip(
        scores.tensors, _right(scores, targets), opinions, strict=True
    ):
        loss, gradient = partial_loss(tensor, right)
        wanted *= share * (tensor > MASKED / 2)
        guess = log_softmax(tensor)
        total += loss - float((wanted * guess).sum())
        soft = np.exp(guess) * wanted.sum(axis=1, keepdims=True) - wanted
        gradients.append((1 - share) * gradient + soft)
    return total, gradients


def _right(scores: Scores, targets: Targets) -> list[np.ndarray]:
    roles, starts, ends = (np.zeros(tensor.shape, bool) for tensor in scores.tensors[:3])
    width = starts.shape[1]
    for row, place in enumerate(scores.places):
        if target := targets.get(place):
            roles[row, target.roles] = True
            starts[row, [i + 1 for i in target.starts if i + 1 < width]] = True
            ends[row, [i + 1 for i in target.ends if i + 1 < width]] = True
    first, last = (
        np.take_along_axis(x, at, axis=1)
        for x, at in zip((starts, ends), scores.columns, strict=True)
    )
    return [roles, starts, ends, (first[:, :, None] & last[:, None]).reshape(len(roles), -1)]


def _opinions(scores: Scores, targets: Targets) -> list[np.ndarray]:
    """Edges count as much as the separator is likely to join anything."""
    roles, starts, ends, pairs = (np.zeros_like(tensor) for tensor in scores.tensors)
    firsts, lasts = ((columns - 1).tolist() for columns in scores.columns)
    for row, (place, first, last) in enumerate(zip(scores.places, firsts, lasts, strict=True)):
        if place in targets and (opinion := targets[place].opinion):
            roles[row] = opinion.roles
            for start, end, p in opinion.links:
                p *= 1 - opinion.roles[0]
                starts[row, start + 1] += p
                ends[row, end + 1] += p
                if start in first and end in last:
                    pairs[row, first.index(start) * len(last) + last.index(end)] += p
    return [roles, starts, ends, pairs]
