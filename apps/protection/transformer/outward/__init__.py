"""Back-up stages that look out of an earthed winding into its network."""
