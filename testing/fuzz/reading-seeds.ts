// Input that has been through something: a mailer, a log, a container, or a packer.
import { readdirSync, readFileSync } from 'node:fs';
import { chop, TREATMENTS, wrapColumns, wrapWords } from '../text-treatments';

const fixture = (name: string) => readFileSync(`fixtures/fuzz/${name}.txt`, 'utf8');

export function treatedTextSeeds() {
  const texts = ['player', 'function-graph', 'perf-sched.script', 'perf-callchains.script'].map(fixture);
  const treatments = [...Object.values(TREATMENTS), wrapWords(72), wrapColumns(80), chop(100, '>')];
  return treatments.map((treat, index) => Buffer.from(treat(texts[index % texts.length])));
}

export const packedSeeds = () =>
  readdirSync('fixtures/packed')
    .sort()
    .map((name) => readFileSync(`fixtures/packed/${name}`));
