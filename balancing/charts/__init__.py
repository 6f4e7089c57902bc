"""Pictures of lines and balances, and the printable report."""
