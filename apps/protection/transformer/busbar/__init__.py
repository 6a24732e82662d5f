"""Busbar differential protection, on the transformer's restrained element."""
