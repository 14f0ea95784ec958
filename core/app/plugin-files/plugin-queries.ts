import type { LoadedTrace } from '../../build/load/loaded-trace';
import type { EventSample, PluginQueries, PluginSubject } from '../../base/protocol/plugins';
import type { EventId } from '../../base/protocol/trace';
import { partnerNames } from './event-pairs';

export function pluginQueries(trace: LoadedTrace): PluginQueries {
  function sample(id: EventId): EventSample {
    const type = trace.seek(id);
    const fields = type.keys().map((name) => ({ name, value: type.field(name)?.read() ?? '' }));
    return { name: type.name, fields };
  }

  /** The nearest event of this name in one direction, or else in the other. */
  function nearest(name: string, from: EventId, step: 1 | -1): EventId | undefined {
    for (const way of [step, -step]) {
      for (let id = from; id >= 0 && id < trace.events.length; id += way) {
        if (trace.types[trace.events.type(id)].name === name) return id;
      }
    }
    return undefined;
  }

  return {
    pluginSubject(id): PluginSubject {
      trace.checkUnchanged();
      const own = sample(id);
      const partner = partnerNames(own.name).find(({ name }) => trace.types.some((type) => type.name === name));
      const other = partner && nearest(partner.name, id, partner.ends ? 1 : -1);
      if (other === undefined) return [own];
      return partner?.ends ? [own, sample(other)] : [sample(other), own];
    },
  };
}
