"""Reading old output, placing it beside today's, and the verdict."""
