"""What is known of a system through its circuit, its structure or its tolerances."""
