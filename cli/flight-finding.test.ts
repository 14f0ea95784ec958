import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pluginsFolder } from '../core/base/user-folders';
import { caughtTrace, KWORKER_WAIT } from '../testing/caught-trace';
import { scratchFolder } from '../testing/load-text';
import { flightFinding } from './flight-finding';

function findingOn(wait) {
  const path = join(scratchFolder(), 'flight.dat');
  writeFileSync(path, caughtTrace(wait));
  return flightFinding({ path, bytes: 0, lost: 0, flight: { caught: true, sentence: '', wait } });
}

test("the caught wait is the finding, however short, and no plugin of the user's runs", async () => {
  mkdirSync(pluginsFolder(), { recursive: true });
  writeFileSync(join(pluginsFolder(), 'mine.js'), 'globalThis.pluginRan = true; export default {};');
  expect(await findingOn(KWORKER_WAIT)).toMatch(/^1\. kworker\/0:2 .*\b(608|609)\.\d µs.*\bls\b/);
  expect(globalThis).not.toHaveProperty('pluginRan');
});

test('a wait on an idle CPU is told too', async () => {
  const wait = { pid: 15, fromNs: '3800552000', toNs: '3801325000', limitNs: 500_000 };
  expect(await findingOn(wait)).toMatch(/^1\. rcu_preempt .*\b77[23]\.\d µs/);
});

test('a wait that is not in the file is not explained', async () => {
  expect(await findingOn({ ...KWORKER_WAIT, pid: 9999 })).toContain('does not show');
});
