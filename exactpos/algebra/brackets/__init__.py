"""Bounds on the Perron root of a Metzler matrix, with no characteristic polynomial.

For v > 0 the root is at most the greatest ratio (Av)_i / v_i. For v >= 0 it is at least the least
ratio where v is not 0 (Collatz and Wielandt). Any v gives true bounds; the work is in finding a
good one. `doubles` does that quickly, and `balls` takes over where doubles run out.
"""
