"""The check of current transformers, made on every card after its method."""
