import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { chop, TREATMENTS, wrapColumns, wrapWords } from '../../../../testing/text-treatments';
import { isPlainlyClean } from './plainly-clean';

const clean = `${gunzipSync(readFileSync('assets/player.txt.gz')).toString().split('\n', 300).join('\n')}\n`;

test("the kernel's own text is plainly clean, and none that was treated", () => {
  expect(isPlainlyClean(Buffer.from(clean))).toBe(true);
  const events = clean.replace(/^#.*\n/gm, '');
  const treatments = { ...TREATMENTS, words: wrapWords(72), columns: wrapColumns(80), chopped: chop(120) };
  const passed = Object.entries(treatments).filter(([, treat]) => isPlainlyClean(Buffer.from(treat(events))));
  expect(passed.map(([name]) => name)).toEqual([]);
});
