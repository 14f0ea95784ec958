import type { Plugin, Project, TraceEvent } from 'wakeline/plugin';
import { matchesGlob } from '../../read/events/glob';
import { originalName } from '../../read/events/original-name';
import type { EventType } from '../../read/events/reader';
import type { LoadedPlugin } from './loaded-plugin';

export interface Handler {
  readonly plugin: LoadedPlugin;
  readonly members: Plugin;
  /** The plugin's number. */
  readonly number: number;
  readonly name: string;
  readonly run: (proj: Project, event: TraceEvent) => void;
  /** False for `do_all_events` and `do_all_functions`, which leave an event its tick. */
  readonly specific: boolean;
  calls: number;
  errors: number;
}

/** Finds the handlers of an event or a function by name, in the order of their plugins. */
export class Handlers {
  private all: Handler[];

  constructor(plugins: LoadedPlugin[]) {
    this.all = plugins.flatMap((plugin) => {
      const { members, number } = plugin;
      const handlers = plugin.names
        .filter((name) => /^do_(event|function|all)_/.test(name))
        .map((name): Handler => {
          const specific = !name.startsWith('do_all_');
          return { plugin, members, number, name, run: Reflect.get(members, name), specific, calls: 0, errors: 0 };
        });
      plugin.counters.push(...handlers);
      return handlers;
    });
  }

  ofEvent({ name, kind, system }: EventType, isProbe = false): Handler[] {
    const found = this.matching(
      [...[name, originalName(name)].map((each) => `do_event_${each}`), ...(isProbe ? ['do_all_probes'] : [])],
      kind === 'record' ? undefined : 'do_all_events',
    );
    // An instant of an added file says nothing about this machine's kernel, whatever it is called.
    return system === 'overlay' ? found.filter((handler) => !handler.plugin.source.builtin) : found;
  }

  ofFunction(callee: string): Handler[] {
    // The compiler's copies of a function, such as `name.isra.0`, are still that function.
    return this.matching(
      [callee, callee.split('.')[0]].map((each) => `do_function_${each}`),
      'do_all_functions',
    );
  }

  remove(handler: Handler): void {
    this.all = this.all.filter((other) => other !== handler);
  }

  private matching(wanted: string[], catchAll?: string): Handler[] {
    return this.all.filter(
      ({ name }) =>
        wanted.includes(name) ||
        name === catchAll ||
        (name.includes('*') && wanted.some((each) => matchesGlob(name, each))),
    );
  }
}
