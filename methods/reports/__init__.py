"""A project's report: one set of sections, written as a PDF or as a workbook."""
