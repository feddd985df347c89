"""Tables in text files and workbooks: cells, then the form and header, then rows, then what they hold."""
