"""Ranking the balances of a mixed-model line by PROMETHEE II, a method for choosing under several criteria."""

import numpy as np

from balancing.core.problem import Floats
from balancing.planning.options import Weights


def net_flows(criteria: Floats, weights: Weights) -> Floats:
    """Return the net outranking flow of each row of (imbalance, spread). The row with the highest flow is the best.

    Lower is better on both criteria. One row is preferred to another in proportion to its advantage, and fully if that
    spans the criterion's whole range. A row's flow is its mean preference over the others, less theirs over it.
    """
    weight = np.array([float(weights.imbalance), float(weights.spread)])
    extent = np.ptp(criteria, axis=0)
    # [row, rival, criterion]: by what share of the range the row beats the rival.
    advantage = (criteria[None, :, :] - criteria[:, None, :]) / np.where(extent > 0, extent, 1)
    preference = np.maximum(advantage, 0) @ (weight / (weight.sum() or 1))
    flows: Floats = (preference.sum(axis=1) - preference.sum(axis=0)) / max(1, len(criteria) - 1)
    return flows
