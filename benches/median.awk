# Reads three tables with the same rows, and prints the median of each cell.
{ for (column = 1; column <= NF; column++) cell[NR, column] = $column; width = NF }
END {
  rows = NR / 3
  for (row = 1; row <= rows; row++) {
    printf "%-20s", cell[row, 1]
    for (column = 2; column <= width; column++) {
      a = cell[row, column]; b = cell[row + rows, column]; c = cell[row + 2 * rows, column]
      if (a + 0 > b + 0) { swap = a; a = b; b = swap }
      printf " %" length(cell[1, column]) "s", (c + 0 < a + 0 ? a : c + 0 > b + 0 ? b : c)
    }
    print ""
  }
}
