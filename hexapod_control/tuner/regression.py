"""A linear fit that learns from the data how noisy they are, and how few of the terms matter.

It is Bayesian ridge regression with a prior width for each term, re-estimated by MacKay's rule.
The widths of one kind of term are tied together, so that a term stands out only on good evidence.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hexapod_control.signals import Floats

_ROUNDS = 12  # more change no weight by as much as a tenth of its doubt
_TIE = 2.0  # a term's width is drawn towards that of its kind as if by so many other terms
# Until the data say otherwise, half their variance is noise and each kind of term has a quarter.
_NOISE_SHARE, _KIND_SHARE = 0.5, 0.25
_GUESS = 1.0  # those shares count as so many observations, which keeps the first few fits humble


class Fit(NamedTuple):
    """For each term."""

    weights: Floats
    doubts: Floats  # standard deviations


def fit(kinds: Sequence[Floats], figures: Floats) -> list[Fit]:
    """A `Fit` for each kind of term, given as a row for each figure. A constant is implied."""
    counts = [kind.shape[1] for kind in kinds]
    if len(set(figures.tolist())) < 2:
        return [Fit(np.zeros(count), np.zeros(count)) for count in counts]
    terms, spread = np.column_stack(kinds), figures.std()
    terms, scaled = terms - terms.mean(axis=0), (figures - figures.mean()) / spread
    gram, moments = terms.T @ terms, terms.T @ scaled
    kind = np.repeat(np.arange(len(kinds)), counts)
    guesses = _KIND_SHARE / np.maximum(np.bincount(kind, terms.var(axis=0)), 1.0)
    noise, usual, widths = _NOISE_SHARE, guesses, guesses[kind]  # all are variances
    for _ in range(_ROUNDS):
        covariance = np.linalg.inv(gram / noise + np.diag(1 / widths))
        weights, variances = covariance @ moments / noise, np.diag(covariance)
        known = 1 - variances / widths  # how far the data, and not the prior, settle each term
        # A term that stands out says less about the rest of its kind.
        usual = np.bincount(kind, weights**2 * usual[kind] / widths) + _GUESS * guesses
        usual /= np.bincount(kind, known) + _GUESS
        widths = (weights**2 + _TIE * usual[kind]) / (known + _TIE)
        misses = float(((scaled - terms @ weights) ** 2).sum())
        noise = (misses + _GUESS * _NOISE_SHARE) / (len(scaled) - 1 - known.sum() + _GUESS)
    doubts = np.sqrt(variances)
    return [Fit(spread * weights[kind == n], spread * doubts[kind == n]) for n in range(len(kinds))]
