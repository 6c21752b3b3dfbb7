"""The figures behind the portfolio, the project dashboard and the page of one failure mode."""
