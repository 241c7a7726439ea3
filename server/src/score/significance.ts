import jStat from "jstat";

export function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** The two-sided p of Student's paired t-test, and the mean of `first` less `second`. */
export function pairedTTest(first: number[], second: number[]): { difference: number; p: number } {
  const differences = first.map((value, at) => value - second[at]);
  const [difference, freedom] = [mean(differences), differences.length - 1];
  const error = Math.sqrt(mean(differences.map((each) => (each - difference) ** 2)) / freedom);
  return {
    difference,
    p: error > 0 ? 2 * jStat.studentt.cdf(-Math.abs(difference) / error, freedom) : +(difference === 0),
  };
}
