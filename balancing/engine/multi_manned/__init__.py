"""The bounds, the beam and the annealer for multi-manned lines, where each station needs a schedule."""
