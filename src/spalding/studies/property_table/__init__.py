"""A liquid's properties against temperature."""

# A pickle that an earlier release made looks for this name here.
from spalding.studies.property_table.result import PropertyTable as PropertyTable
