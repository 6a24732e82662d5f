"""Simulates named cases and audits whole networks, for the pages, the API and the command line."""
