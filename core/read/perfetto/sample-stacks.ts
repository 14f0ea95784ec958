import { demangle } from '../symbols/demangle';
import { KERNEL, moduleName, type StackReader } from '../symbols/frames';
import type { Symbols } from '../symbols/symbols';
import type { StackFrame } from './sequence';

export const frameText = ({ name, file, offset }: StackFrame): string => name || `${file ? `${file}+` : ''}0x${offset}`;

/** The recorder has unwound the stacks on the device, and has named the functions that it could. */
export function sampleStacks({ frames }: Symbols, stack: () => StackFrame[] | undefined): StackReader {
  return {
    read(ids) {
      for (const { name, file = '', offset } of stack() ?? []) {
        const module = file === 'kernel' ? KERNEL : moduleName(file);
        const kind = module === KERNEL ? 'kernel' : 'user';
        ids.push(name ? frames.intern(kind, demangle(name), module) : frames.unresolved(kind, module, offset));
      }
    },
  };
}
