"""Beam search over sets of finished tasks, one station a layer. A pass that drops no state is a proof."""
