import { countOf } from '../../../base/display/numbers';
import type { LoadedTrace } from '../../../build/load/loaded-trace';
import { Task } from '../../../build/model/rows';
import { idleElsewhere } from '../evidence/idle-elsewhere';
import { describePriority, isRealTime, outranks, priorityAt } from '../evidence/task-facts';
import { isHindered, type Stretch, subjectOf } from '../stretch';
import type { Words } from '../wording';
import { type CauseRule, rowOf, type Telling } from './rule';

const holderOf = ({ cause }: Stretch): Task => cause as Task;

/** Whether the scheduler passed the task over for a less urgent one, rather than not getting to choose at all. */
function wasPassedOver(stretch: Stretch, { model }: LoadedTrace): boolean {
  const { lane } = model.rows.cpus[stretch.cpu!]!;
  const chosenAt = lane.time(lane.indexAt(stretch.from));
  const [own, other] = [subjectOf(stretch), holderOf(stretch)].map((task) => priorityAt(task, stretch.from));
  return stretch.wait !== undefined && chosenAt > stretch.wait.from && outranks(own, other) && !isRealTime(other);
}

function tellLateTimer(stretch: Stretch, words: Words): Telling {
  const holder = words.name(holderOf(stretch));
  return {
    clause: `${words.possessive(stretch)} timer could not fire while ${holder} held ${words.cpu(stretch)}`,
    evidence: [`The timer was due, and ${holder} took no interrupt for it: it probably had interrupts off.`],
    suggestion: `Look for long sections with interrupts off in ${holder}, with the irqsoff tracer or preemptirq:irq_disable.`,
    caveat: 'Time that firmware or a hypervisor takes looks the same; the hwlat tracer tells them apart.',
  };
}

export const preempted: CauseRule = {
  cause: 'preempted',
  claims: (stretch, trace) => isHindered(stretch) && stretch.cause instanceof Task && !wasPassedOver(stretch, trace),
  source: rowOf,
  culprit: holderOf,
  tell(claims, words, trace) {
    const [{ longest, ns }] = claims;
    if (longest.pastDue) return tellLateTimer(longest, words);
    const [holder, kept] = [holderOf(longest), subjectOf(longest)];
    const [holderName, keptName] = [words.name(holder), words.name(kept)];
    const [theirs, own] = [holder, kept].map((task) => priorityAt(task, longest.from));
    const others =
      claims.slice(1).reduce((sum, claim) => sum + claim.ns, 0) > ns
        ? ` and ${countOf(claims.length - 1, 'other task')}`
        : '';
    const idle = idleElsewhere(trace, longest.cpu!, longest.wait!);
    return {
      clause: `${holderName}${others} ${kept === longest.path[0] ? 'held' : `kept ${keptName} from`} ${words.cpu(longest)}`,
      evidence: [
        theirs !== undefined &&
          own !== undefined &&
          `${holderName} has ${describePriority(theirs)}, and ${keptName} has ${theirs === own ? 'the same' : describePriority(own)}.`,
        idle && `CPU ${idle.cpu.number} was mostly idle meanwhile.`,
      ],
      suggestion: outranks(own, theirs)
        ? `${holderName} is less urgent, so it probably could not be preempted; look for that with the preemptoff tracer, or boot with preempt=full.`
        : idle
          ? `Let ${kept.type === 'kernel_process' ? '' : `${keptName} or `}${holderName} run on CPU ${idle.cpu.number}, or raise ${keptName} above ${holderName}.`
          : `Raise ${keptName} above ${holderName} (chrt, nice), or give it a CPU of its own.`,
    };
  },
};
