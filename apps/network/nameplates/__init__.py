"""Turns a part of the register into the engine's nameplate data; `island.py` is the entry point."""
