import { formatPercent } from '../../base/display/numbers';
import type { Digest } from '../../base/protocol/compare';
import { duration } from './change';
import { both, differ, type Pair } from './differences';

const SIDES = ['before', 'after'] as const;
const LISTED_EVENTS = 8;
/** An event that would have happened fewer times than this may well have been recorded. */
const EXPECTED_EVENTS = 5;

export const hasSwitches = ({ tasks }: Digest): boolean => tasks.some(({ cpus }) => cpus.size > 0);
export const hasWakes = ({ tasks }: Digest): boolean => tasks.some(({ wakes }) => wakes.sorted.length > 0);

function missingEvents(own: Digest, other: Digest): string | undefined {
  const names = [...own.eventCounts]
    .filter(
      ([name, count]) => !other.eventCounts.has(name) && (count * other.lengthNs) / own.lengthNs >= EXPECTED_EVENTS,
    )
    .sort((a, b) => b[1] - a[1])
    .map(([name]) => name);
  const more = names.length - LISTED_EVENTS;
  return names.length === 0
    ? undefined
    : names.slice(0, LISTED_EVENTS).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** How the recordings differ, as that may explain a change or hide one. */
export function notesOn(digests: Pair<Digest>): string[] {
  const notes: string[] = [];
  const [before, after] = digests;
  digests.forEach((digest, side) => {
    const trace = `the trace from ${SIDES[side]}`;
    const names = missingEvents(digest, digests[1 - side]);
    if (names)
      notes.push(`Only ${trace} has ${names}. If the other did not record them, what they show is not compared.`);
    if (!hasSwitches(digest)) notes.push(`Tasks are not compared, as ${trace} has no switches; record sched_switch.`);
    else if (!hasWakes(digest)) notes.push(`Latency is not compared, as ${trace} has no wakes; record sched_waking.`);
    const lost = formatPercent(digest.lostNs / (digest.lostNs + digest.lengthNs));
    if (digest.lostNs > 0) notes.push(`Events were lost in ${lost} of ${trace}, which is left out.`);
  });
  const lengths = both(digests, ({ lengthNs }) => lengthNs);
  if (differ(lengths, 1.1, 0))
    notes.push(`The traces are ${both(lengths, duration).join(' and ')} long, so amounts are compared per second.`);
  if (before.cpus !== after.cpus && before.cpus > 0 && after.cpus > 0)
    notes.push(`The traces show ${before.cpus} and ${after.cpus} CPUs.`);
  if (before.kernel && after.kernel && before.kernel !== after.kernel)
    notes.push(`The kernels are ${before.kernel} and ${after.kernel}.`);
  return notes;
}
