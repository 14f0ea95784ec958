// Text traces have only the letters of `prev_state`. These tables give back the number that the kernel recorded.

const SINCE_4_14: Record<string, number> = { R: 0, S: 1, D: 2, T: 4, t: 8, X: 16, Z: 32, P: 64, I: 128, '+': 256 };
/** Letters that only older kernels print. */
const BEFORE_4_14: Record<string, number> = { x: 64, K: 128, W: 256, N: 1024 };

export const STATE_LETTERS = /[RSDTtXZPIxKWN](\|[SDTtXZPIxKWN])*\+?(?!\w)/y;

export function stateBits(letters: string): number | undefined {
  let bits: number | undefined;
  for (const letter of letters) {
    if (letter === '|') continue;
    const bit = SINCE_4_14[letter] ?? BEFORE_4_14[letter];
    if (bit === undefined) return undefined;
    bits = (bits ?? 0) | bit;
  }
  return bits;
}
