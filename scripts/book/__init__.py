"""The parts of `just book`."""
