// The events of the `ftrace` system that the kernel prints with code of its own, and not by their print formats.
import { type Payload, readWords } from '../../base/binary/payload';
import { formatPacked } from './binary-printk';
import { cachedReader, fieldBytes } from './field-access';
import type { Machine } from './machine';
import { parsePrintf, textOf } from './printf';
import type { Tracepoint } from './tracepoint';

export interface OwnPrinting {
  text(): string;
  stack?(): string[];
  /** Of a message: its name where the function that printed it is not known. */
  readonly unnamed?: string;
}

const withoutNewline = (text: string): string => (text.endsWith('\n') ? text.slice(0, -1) : text);

export function ownPrinting(event: Tracepoint, payload: Payload, machine: Machine): OwnPrinting | undefined {
  if (event.system !== 'ftrace') return undefined;
  const [buffer, format, callers] = ['buf', event.name === 'bputs' ? 'str' : 'fmt', 'caller'].map((name) =>
    event.described(name),
  );
  const unsaved = (address: bigint): string => `[the trace lacks the text at 0x${address.toString(16)}]`;

  if (event.name === 'print' && buffer) {
    const text = (): string => withoutNewline(textOf(payload.slice(buffer.offset, payload.size), machine));
    return { text, unnamed: 'tracing_mark_write' };
  }
  if (event.name === 'bputs' && format?.layout === 'scalar') {
    const text = cachedReader(format, payload, (at) => withoutNewline(machine.stringAt(at) ?? unsaved(at)));
    return { text: () => text() ?? '', unnamed: 'bputs' };
  }
  if (event.name === 'bprint' && format?.layout === 'scalar' && buffer) {
    const pieces = cachedReader(format, payload, (at) =>
      parsePrintf(machine.stringAt(at) ?? unsaved(at), machine.longSize),
    );
    const text = (): string => withoutNewline(formatPacked(pieces() ?? [], fieldBytes(buffer, payload), machine));
    return { text, unnamed: 'bprint' };
  }
  if (event.name === 'function') {
    const [callee, caller] = [event.field('ip'), event.field('parent_ip')];
    return callee && caller && { text: () => `${callee.read()} <-${caller.read()}` };
  }
  if ((event.name === 'kernel_stack' || event.name === 'user_stack') && callers) {
    const ofKernel = event.name === 'kernel_stack';
    const stack = (): string[] => {
      // The event is as long as its stack, whatever length the format gives to the array.
      const words = readWords(payload.slice(callers.offset, payload.size), machine.longSize, machine.littleEndian);
      const end = words.findIndex((word) => word === 0n || BigInt.asIntN(machine.longSize * 8, word) === -1n);
      const depth = Math.min(end < 0 ? words.length : end, Number(event.field('size')?.read()) || Infinity);
      return words.slice(0, depth).map((word) => (ofKernel ? machine.symbols.name(word) : `0x${word.toString(16)}`));
    };
    const title = ofKernel ? '<stack trace>' : '<user stack trace>';
    return { stack, text: () => [title, ...stack()].join('\n => ') };
  }
  return undefined;
}
