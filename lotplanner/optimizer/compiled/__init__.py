"""The code that numba compiles. Use it through `loading`, which keeps compiling out of a run's way."""
