"""Proofs, bounds and a first plan for a week. docs/proofs.md says why they hold."""
