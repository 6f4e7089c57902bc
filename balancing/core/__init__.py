"""What every solver shares: the problem in whole numbers, its objectives and bounds, and the state of a search."""
