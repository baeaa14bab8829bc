"""The indicators that decide the priority: the paper's four, or a faculty's own."""
