"""Running the optimizer from the window: its options, its thread and its progress."""
