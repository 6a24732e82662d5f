"""The register and its cards as a plant for the simulation, and the trial of a revision on it."""
