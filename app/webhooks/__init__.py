"""Webhooks, as Standard Webhooks lays them down."""
