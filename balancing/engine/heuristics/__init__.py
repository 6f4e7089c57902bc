"""Building and improving balances. Nothing here proves anything."""
