"""Tools for blocks of cells. A block is one long series in row order, so no call count grows with width."""
