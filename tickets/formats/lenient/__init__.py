"""Reading files as people save them. Start at ``reading``; each file uses only later ones.

reading    the two functions
document   a file's parts in order: titles, header, rows, end
brackets   rows in brackets: the statement's call, JSON, named values
titles     which lines above the header are no numbers
scanner    rows as lines of numbers, a block at a time
dialects   a regular block of cells or floats, made plain for speed
lines      any line's separators and comments, with every message
numerals   the value of one word
table      the numbers so far, held to the range and the shape
cursor     the place in the text, and the way back
blocks     the text in pieces of bounded size
"""
