/** Finds a row among several lists that are laid end to end. */
export function endToEnd(lengths: readonly number[]): {
  readonly length: number;
  /** The row at which each list starts. */
  readonly starts: readonly number[];
  locate(row: number): [list: number, at: number];
} {
  let length = 0;
  const starts = lengths.map((each) => {
    length += each;
    return length - each;
  });
  return {
    length,
    starts,
    locate(row) {
      // The last list that starts at or before the row. That passes over empty ones.
      let [low, high] = [0, starts.length];
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        if ((starts[middle] as number) <= row) low = middle;
        else high = middle;
      }
      return [low, row - (starts[low] as number)];
    },
  };
}
