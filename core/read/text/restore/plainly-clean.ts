/** A comment, or an event whose name fills the 16 columns that the kernel and perf give it. */
const ORDINARY =
  /^(?:$|# |#$|cpus=\d+$| .{14}[^ ](?:-\d+ +(?:\([ \d-]+\) )?\[\d+\] | +\d+(?:\/\d+)? +\[\d+\] +\d+\.\d+: ))/;
const SUSPECT = /[^\n -~]|&[lg]t;|\^\[|#033|=3D|\n {16}|\.\d{6}: .*\.\d{6}: /;
const LONGEST_JUDGED = 400;

/** A quick look that spares the usual trace a full one. It may say no of a clean text. */
export function isPlainlyClean(sample: Buffer): boolean {
  const lines = sample.toString('latin1').split('\n', LONGEST_JUDGED).slice(0, -1);
  if (lines.length < 50 || !lines.every((line) => ORDINARY.test(line)) || SUSPECT.test(lines.join('\n'))) return false;
  if (lines.filter((line) => line.endsWith(' ') || line.startsWith('#')).length > lines.length / 2) return false;
  // Chopping leaves many lines of the greatest width, and no switch among them whole. The reader notices a few by itself.
  const width = Math.max(...lines.map(({ length }) => length));
  const longest = lines.filter(({ length }) => length === width);
  return longest.length < lines.length / 20 || longest.every((line) => /next_prio=\d{3}$|\[\d{3}\]$/.test(line));
}
