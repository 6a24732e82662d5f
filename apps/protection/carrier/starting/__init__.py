"""The starting elements. Each is a pair: one starts the transmitter, a coarser one prepares the trip."""
