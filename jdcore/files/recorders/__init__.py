"""Formats made for recordings. A library reads each; these modules guard it and say what was left out."""
