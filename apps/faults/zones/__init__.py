"""What stands around a protection: its zone, its neighbours, its supply, and the schemes after transfers."""
