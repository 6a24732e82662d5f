"""The equivalent circuit of a card, and the working behind each fault quantity that the model gave."""
