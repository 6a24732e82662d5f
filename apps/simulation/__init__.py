"""Who trips: protections simulated on a network, the trial of a card, and the audit. No Django."""
