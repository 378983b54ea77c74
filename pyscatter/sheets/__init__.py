"""The pair of material half sheets of Volakis."""
