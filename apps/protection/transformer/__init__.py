"""Transformer protection, and the busbar differential that shares its restrained element."""
