"""Linear and integer programmes: the model, checked solving, goal levels and conflicts."""
