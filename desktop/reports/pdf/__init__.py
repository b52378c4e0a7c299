"""The report on paper. Only this package of the reports needs Qt."""
