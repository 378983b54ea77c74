"""The groove in an impedance plane of Bindiganavale and Volakis (1993)."""
