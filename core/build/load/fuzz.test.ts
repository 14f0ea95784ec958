import { expect, test } from 'vitest';
import { casesOf, TARGETS } from '../../../testing/fuzz/targets';

const CASES = 300;

test.each(Object.keys(TARGETS))('mutated input for %s is read or refused, and never crashes', async (name) => {
  const caseOf = casesOf(name);
  const outcomes = [];
  for (let number = 0; number < CASES / (TARGETS[name].rarity ?? 1); number++) {
    const blame = (cause) => Promise.reject(new Error(`npm run fuzz -- ${name} --from ${number} --cases 1`, { cause }));
    outcomes.push(await caseOf(number).run().catch(blame));
  }
  // Mutations that spoiled every input would test only the first check.
  expect(outcomes.filter(Boolean).length).toBeGreaterThan(outcomes.length / 20);
});
