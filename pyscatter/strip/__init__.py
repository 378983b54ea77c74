"""The impedance strip of Ikiz, Koshikawa, Kobayashi, Veliev and Serbest (2001)."""
