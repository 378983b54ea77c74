"""The waveguide with flaps of Tsai and Rudduck (1968)."""
