import type { Plugin } from 'wakeline/plugin';
import { InputError } from '../../read/input/input-error';
import type { PluginFault, PluginStatus } from '../../base/protocol/trace';
import type { PluginFile } from './find-plugins';
import { type ModuleLoader, SourceError } from './module-loader';

const MOST_FAULTS = 20;

/** One plugin file: what it exports, and what has gone wrong in it. */
export class LoadedPlugin {
  /** Empty while it is switched off or broken. */
  members: Plugin = {};
  /** The names of all that `members` has, also through a class. */
  names: string[] = [];
  counters: { calls: number }[] = [];
  faults: PluginFault[] = [];
  modules: ModuleLoader | undefined;

  /** `number` is its place among the plugins, from 1. */
  constructor(
    readonly source: PluginFile,
    readonly number: number,
  ) {}

  adopt(members: Plugin): void {
    const names = new Set<string>();
    for (let owner = members; owner !== null && owner !== Object.prototype; owner = Object.getPrototypeOf(owner)) {
      for (const name of Object.getOwnPropertyNames(owner)) names.add(name);
    }
    this.members = members;
    this.names = [...names];
  }

  /** Notes what the plugin threw. It throws again what is not the plugin's fault, and ends the load. */
  blame(error: unknown, describeEvent?: () => string): void {
    if (error instanceof InputError || isOutOfMemory(error)) throw error;
    const { file, line } = this.locate(error);
    const message = error instanceof SourceError ? error.message : describeThrown(error);
    const same = this.faults.find(
      (fault) => fault.file === file && fault.line === line && (line !== undefined || fault.message === message),
    );
    if (same !== undefined) same.count++;
    else if (this.faults.length < MOST_FAULTS)
      this.faults.push({ message, file, line, event: describeEvent?.(), count: 1 });
  }

  complain(message: string): void {
    this.faults.push({ message, file: this.source.file, count: 1 });
  }

  status(): PluginStatus {
    const events = this.names.flatMap((name) => {
      const [, kind, subject] = /^do_(event|function|all)_(.+)$/.exec(name) ?? [];
      if (kind === undefined) return [];
      return kind === 'event' ? subject : kind === 'function' ? `${subject}()` : subject === 'events' ? '*' : '*()';
    });
    const calls = this.counters.reduce((sum, counter) => sum + counter.calls, 0);
    return { ...this.source, events, calls, errors: this.faults };
  }

  /** The innermost place in a plugin's own files. */
  private locate(error: unknown): { file: string; line?: number } {
    if (error instanceof SourceError) return error;
    const stack = (error as Error | undefined)?.stack;
    for (const frame of typeof stack === 'string' ? stack.split('\n') : []) {
      const [, place, line] = /^\s+at (.*):(\d+):\d+\)?$/.exec(frame) ?? [];
      if (place === undefined) continue;
      const file = [place, place.replace(/^async /, ''), place.slice(place.indexOf(' (') + 2)].find((path) =>
        this.modules?.has(path),
      );
      if (file !== undefined) return { file, line: Number(line) };
    }
    return { file: this.source.file };
  }
}

export function isOutOfMemory(error: unknown): boolean {
  return error instanceof RangeError && /allocation failed/i.test(error.message);
}

function describeThrown(thrown: unknown): string {
  try {
    return String(thrown).split('\n')[0];
  } catch {
    return 'It threw something that is not an error.';
  }
}
