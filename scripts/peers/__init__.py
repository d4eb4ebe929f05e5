"""The parts of `just bench-peers`. The method is in docs/performance.md."""
