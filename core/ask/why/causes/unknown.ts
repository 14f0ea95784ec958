import { Cpu, Task } from '../../../build/model/rows';
import { detailOf, isDrawn } from '../../../build/model/span-word';
import { lookup } from '../evidence/event-lookup';
import { isHindered, lengthOf, type Stretch } from '../stretch';
import { GAPS, type Words } from '../wording';
import { type CauseRule, rowOf, type Telling } from './rule';

/** No idle state takes longer than this to leave. */
const DEEPEST_IDLE_NS = 2e6;

function tellIdle(stretch: Stretch, cpu: Cpu, words: Words, found: ReturnType<typeof lookup>): Telling {
  const at = cpu.idle.indexAt(stretch.from);
  const depth = at >= 0 && isDrawn(cpu.idle.word(at)) ? detailOf(cpu.idle.word(at)) : undefined;
  const what = stretch.pastDue ? `${words.possessive(stretch)} timer was due` : `${words.subject(stretch)} could run`;
  const mayBeWaking = lengthOf(stretch.wait ?? stretch) <= DEEPEST_IDLE_NS;
  return {
    clause: `${what}, yet ${words.cpu(stretch)} stayed idle`,
    evidence: [depth !== undefined && `The CPU was in idle state ${depth}.`],
    caveat:
      stretch.pastDue || found.has('sched_migrate_task')
        ? undefined
        : 'Without sched_migrate_task, it may have queued for another CPU first.',
    suggestion: mayBeWaking
      ? 'Deep idle states are slow to leave; try again with /dev/cpu_dma_latency held at 0.'
      : found.has('hrtimer_expire_entry') || stretch.pastDue
        ? 'A hypervisor or firmware may have had the CPU; check steal time, or run the hwlat tracer.'
        : 'Record timer:hrtimer_expire_entry and its exit, which show whether it was throttled.',
  };
}

/** It takes what no other rule does. */
export const unknown: CauseRule = {
  cause: 'unknown',
  claims: () => true,
  source: (stretch) => (stretch.cause instanceof Task || stretch.cause instanceof Cpu ? undefined : rowOf(stretch)),
  tell([{ longest }], words, trace) {
    const { cause } = longest;
    if (typeof cause === 'string') return { clause: GAPS[cause].reason, evidence: [], suggestion: GAPS[cause].advice };
    if (cause instanceof Cpu) return tellIdle(longest, cause, words, lookup(trace));
    return isHindered(longest)
      ? {
          clause: `${words.subject(longest)} could run, yet ${words.cpu(longest)} chose less urgent tasks`,
          evidence: [],
          suggestion: 'Record timer:hrtimer_expire_entry and its exit, which show whether it was throttled.',
        }
      : {
          clause: `${words.subject(longest)} was blocked until ${words.name(cause)} woke it`,
          evidence: [],
          suggestion: 'Record block_rq_complete and the stacks at switches, to see what it waited on.',
        };
  },
};
