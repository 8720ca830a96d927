"""What an author in this field uses without comment, by subject, each with its proof."""
