"""From a faculty's records to each department's indicators and deficit."""
