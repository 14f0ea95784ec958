import type { Frame, FrameId } from '../../base/protocol/profile';

/** perf's name for the kernel's own image, which is used for every format. */
export const KERNEL = '[kernel.kallsyms]';
export const BPF = '[bpf]';
export const NO_MODULE = '[unknown]';

/** Gives the stack of the event that a `TraceReader` stands on. */
export interface StackReader {
  /** Adds its frames, innermost first. `ofUser` says that it is one of ftrace's `user_stack` events. */
  read(frames: FrameId[], ofUser: boolean): void;
  /** How many cycles, nanoseconds or occurrences the event stands for. Without it, 1. */
  period?(): number;
}

/** Interns frames, so that all addresses in one function are one frame. */
export class FrameTable {
  readonly all: Frame[] = [];
  private readonly ids = new Map<string, FrameId>();

  intern(kind: Frame['kind'], name: string, module = ''): FrameId {
    return this.idOf({ kind, name, module });
  }

  /** `offset` is in hex: into the file of a program or a kernel module, or else the whole address. */
  unresolved(kind: Frame['kind'], module: string, offset: string): FrameId {
    return this.idOf({ kind, name: `${module}+0x${offset}`, module, unresolved: true });
  }

  private idOf(frame: Frame): FrameId {
    const key = `${frame.kind}\0${frame.module}\0${frame.name}`;
    let id = this.ids.get(key);
    if (id === undefined) this.ids.set(key, (id = this.all.push(frame) - 1));
    return id;
  }
}

/** The short name of a mapped file, which is the same whether perf.data or `perf script` gave the path. */
export function moduleName(path: string): string {
  const name = path.slice(path.lastIndexOf('/') + 1).replace(/ \(deleted\)$/, '');
  if (name.startsWith(KERNEL) || /^vmlinux(-|$)/.test(name)) return KERNEL;
  if (/^bpf_(prog|trampoline|dispatcher)_/.test(name)) return BPF;
  const loadable = /^(.+)\.ko(\.\w{2,3})?$/.exec(name);
  return loadable ? `[${loadable[1].replaceAll('-', '_')}]` : name || NO_MODULE;
}
