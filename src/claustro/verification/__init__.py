"""A second calculation of Asignar cargos, against which a report is compared.

It follows the formulas in docs/allocation-model.md and docs/own-policy.md, and imports nothing
from the rest of Claustro. The calculation is `deficit`, `indicators`, `priority`, `sharing`, and
then `posts` or `decision`, in that order. `audit` runs them, and compares.
"""
