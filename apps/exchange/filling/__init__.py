"""Fills the register with the lines of the accepted АРМ СРЗА workbook."""
