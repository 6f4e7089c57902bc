"""Beam search over sets of finished tasks, one station at a time. A pass that drops no state is a proof."""
