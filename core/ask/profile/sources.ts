import type { ProfileSource } from '../../base/protocol/profile';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import type { EventType, TypeId } from '../../read/events/reader';
import { isStackEvent, isSwitchEvent } from './event-stacks';
import { samplesTime } from './stack-at';

/** As perf spells it. */
export const eventName = ({ kind, name, system }: EventType): string =>
  kind === 'sample' || system === undefined ? name : `${system}:${name}`;

/** What the trace can be profiled by, the most useful first. */
export function profileSources(trace: LoadedTrace): ProfileSource[] {
  const { types, model, builder } = trace;
  const sampled = types.filter(({ kind }, id) => kind === 'sample' && builder.counts[id] > 0);
  const traced = [...typesWithStacks(trace)].map((id) => types[id]);
  const ofEvents = (kind: ProfileSource['kind'], chosen: EventType[]): ProfileSource[] =>
    [...new Set(chosen.map(eventName))].map((name) => ({ id: `event:${name}`, kind, name }));
  const sources = ofEvents(
    'samples',
    sampled.sort((a, b) => Number(samplesTime(b.name)) - Number(samplesTime(a.name))),
  );
  if (model.schedule.sawSwitch && [...sampled, ...traced].some(isSwitchEvent)) {
    sources.push({ id: 'off-cpu', kind: 'off-cpu', name: 'Off the CPU' });
  }
  if (model.rows.all.some(({ spans }) => spans?.nested)) sources.push({ id: 'spans', kind: 'spans', name: 'Spans' });
  return [...sources, ...ofEvents('events', traced)];
}

/** Of those that are no samples. */
function typesWithStacks(trace: LoadedTrace): Set<TypeId> {
  const { types, events, builder } = trace;
  const found = new Set<TypeId>();
  const isStack = types.map(isStackEvent);
  if (isStack.includes(true)) {
    const lastOfCpu: TypeId[] = [];
    for (let id = 0; id < events.length; id++) {
      const [type, cpu] = [events.type(id), events.cpu(id) + 1];
      if (isStack[type] && isStack[lastOfCpu[cpu]] === false) found.add(lastOfCpu[cpu]);
      lastOfCpu[cpu] = type;
    }
  } else if (/^perf\b/.test(trace.reader.properties.format)) {
    // perf records call chains for all events of a type or for none, so the first of each tells.
    const unseen = types.map(({ kind }, id) => kind !== 'sample' && builder.counts[id] > 0);
    for (let id = 0, left = unseen.filter(Boolean).length; left > 0 && id < events.length; id++) {
      const type = events.type(id);
      if (!unseen[type]) continue;
      unseen[type] = false;
      left--;
      trace.seek(id);
      if (trace.reader.stack()) found.add(type);
    }
  }
  return found;
}
