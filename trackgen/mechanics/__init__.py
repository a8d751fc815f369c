"""Numbers in, numbers out.

Unless a docstring says otherwise, the spacing L, the bending stiffness EI and the load W are 1, so
that a sleeper's stiffness is D = 24K. Loads and deflections are positive down, reactions positive
up, moments positive sagging, and the shear is dM/dx.

scipy is imported where it is used: listing tables and an idle nightly build never need it.
"""
