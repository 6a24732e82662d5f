"""The limits of kinds of coefficient. A value beyond them is a typing error."""

MARGIN = (1, 5)
SENSITIVITY = (1, 10)
