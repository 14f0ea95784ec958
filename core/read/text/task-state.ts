/** The states that have one bit since Linux 4.14. Before it, those from 128 up never came alone, but for R+. */
const SINGLE_BITS: Record<number, string> = {
  0: 'R',
  16: 'X',
  32: 'Z',
  128: 'I',
  256: 'R+',
  512: 'P',
  1024: 'R+',
  2048: 'R+',
  4096: 'R+',
};
const LETTERS_BEFORE_4_14 = 'SDTtXZxKWPN';

/** The letters for a `prev_state` that the text gives as a number, from a kernel whose version it does not give. */
export function stateLetters(bits: number, comm: string): string {
  // 64 was a dead task, and is now a parked one. Only threads that belong to a CPU, such as cpuhp/1, are parked.
  if (bits === 64) return /\/\d+$/.test(comm) ? 'P' : 'x';
  return SINGLE_BITS[bits] ?? ([...LETTERS_BEFORE_4_14].filter((_, bit) => bits & (1 << bit)).join('|') || 'R');
}
