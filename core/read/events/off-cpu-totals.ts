/** perf's own `--off-cpu` writes a total for each stack when it ends, stamped with a time whose high 32 bits are set. */
export const PLACEHOLDER_SECONDS = 18_446_744_069;

export const OFF_CPU_TOTALS =
  'The totals of "perf record --off-cpu" have no times, so they are left out; "perf report" shows them.';
