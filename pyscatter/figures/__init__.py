"""Pictures: the reports' figures, and plots of results. The command line is their only face."""
