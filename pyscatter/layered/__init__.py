"""The solver for real layered structures: Galerkin's method in y, and exact in x.

`_layered` and `_stack` hold the public classes. docs/layered-method.md derives these steps:

1. `_grid` cuts the plane into sections along x, and into bands and two half spaces along y.
2. `_corners` finds how singular the field is where those cuts cross.
3. `_basis` chooses functions of y, in the `_bands` and in the `_half_spaces`.
4. `_modes` finds each stack's modes in that basis, by the eigen-solver of `_pencils`.
5. `_incidence` turns a plane wave into line sources.
6. `_junctions` joins the `_sections`.
7. `_near_field` and `_far_field`, with its `_poles`, evaluate the result.
8. `_refinement` repeats steps 3 to 7 until two solutions agree.
"""
