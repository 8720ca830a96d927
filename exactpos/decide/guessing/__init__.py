"""Floating point, which proposes counterexamples and prunes searches. It decides nothing."""
