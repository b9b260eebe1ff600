"""What each command of `mdvrp` does. `cli` imports only the one that is asked for."""
