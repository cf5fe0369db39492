"""A reader for each format of workbook. Each fills a `Grid`, which holds the rules that they share."""
