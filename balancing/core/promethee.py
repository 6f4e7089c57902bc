"""PROMETHEE II: ranking by net outranking flow."""

import numpy as np

from balancing.core.problem import Floats
from balancing.planning.options import Weights


def net_flows(criteria: Floats, weights: Weights) -> Floats:
    """The net flow of each row of (imbalance, spread), both to be low; the highest flow ranks first.

    Preference grows linearly with the difference, and is complete at the criterion's whole range.
    """
    weight = np.array([float(weights.imbalance), float(weights.spread)])
    extent = np.ptp(criteria, axis=0)
    advantage = (criteria[None, :, :] - criteria[:, None, :]) / np.where(extent > 0, extent, 1)
    outranks = np.maximum(advantage, 0) @ (weight / (weight.sum() or 1))
    flows: Floats = (outranks.sum(axis=1) - outranks.sum(axis=0)) / max(1, len(criteria) - 1)
    return flows
