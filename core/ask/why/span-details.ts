import { shownContext } from '../events/event-context';
import { eventFacts } from '../events/event-facts';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { Task } from '../../build/model/rows';
import { cpuOf, detailOf, isOnCpu, stateOf } from '../../build/model/span-word';
import type { Span } from '../../base/protocol/timeline';
import { EDGE, type EventId, State } from '../../base/protocol/trace';
import type { EventDetails, SpanDetails } from '../../base/protocol/why';
import { stackOf } from '../profile/stack-at';
import { wakeOf } from '../timeline/find-spans';
import { knownComm, TaskLives } from '../events/row-events';

export function spanDetails(trace: LoadedTrace, span: Span): SpanDetails {
  const details: SpanDetails = {};
  if (span.startEvent !== undefined) details.start = eventDetails(trace, span.startEvent);
  if (span.endEvent !== undefined) details.end = eventDetails(trace, span.endEvent);
  const task = trace.model.rows.all[span.owner ?? span.row];
  if (!(task instanceof Task)) return details;
  details.task = task.id;
  if (span.role !== 'spans' || span.lane > 0) return details;

  const { lane } = task;
  let index = span.index;
  if (span.owner !== undefined) {
    index = lane.indexFrom(span.from);
    while (index < lane.length - 1 && !isOnCpu(lane.word(index))) index++;
  }
  const wake = wakeOf(lane, index);
  if (wake >= 0) {
    const seen = (lane.word(wake) & EDGE) === 0 && wake + 1 < lane.length;
    const latency = seen ? lane.time(wake + 1) - lane.time(wake) : undefined;
    details.wake = { by: detailOf(lane.word(wake)), time: trace.events.time(lane.event(wake)), latency };
  }
  details.preemption = preemptionOf(trace, task, index);
  return details;
}

function preemptionOf(trace: LoadedTrace, { lane }: Task, index: number): SpanDetails['preemption'] {
  if (stateOf(lane.word(index)) === State.Running) while (index < lane.length - 1 && isOnCpu(lane.word(index))) index++;
  const word = lane.word(index);
  const cpu = trace.model.rows.cpus[cpuOf(word) ?? -1];
  if (cpu === undefined || (stateOf(word) !== State.Preempted && stateOf(word) !== State.Interrupted)) return undefined;

  const takers = stateOf(word) === State.Preempted ? cpu.lane : cpu.interrupts;
  const time = lane.time(index);
  let at = takers.indexAt(time);
  while (at > 0 && takers.time(at) === time && takers.event(at) > lane.event(index)) at--;
  // With perf's switch records, the switch-in is an event of its own.
  if (at >= 0 && at + 1 < takers.length && stateOf(takers.word(at)) === State.Unknown) at++;
  return at >= 0 && isOnCpu(takers.word(at)) ? { by: detailOf(takers.word(at)), time } : undefined;
}

function eventDetails(trace: LoadedTrace, id: EventId): EventDetails {
  const { events } = trace;
  const context = shownContext(trace, id);
  const type = trace.seek(id);
  const { fields } = eventFacts(trace, id);
  const details = {
    id,
    time: events.time(id),
    cpu: events.cpu(id),
    pid: events.pid(id),
    comm: knownComm(trace, new TaskLives(trace.model.rows.tasks)),
    name: type.name,
    context,
    fields,
  };
  return {
    ...details,
    text: trace.text(),
    handled: trace.builder.dispatcher.handles(type),
    stack: stackOf(trace, id),
  };
}
