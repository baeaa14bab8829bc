"""Why a model has no solution, and the least change that gives it one."""
