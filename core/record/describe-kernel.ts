import { readFileSync } from 'node:fs';
import { endianness, hostname, machine, release, type } from 'node:os';
import type { PageLayout } from './cpu-buffer';
import type { DatHeader } from './dat-header';
import { clockNow } from './trace-clock';
import { eventFolder, type Instance } from './tracefs';

const NOTHING = Buffer.alloc(0);

/** Empty where the kernel has no symbols, or hides their addresses by showing all as zero. */
function kernelSymbols(): Buffer {
  try {
    const symbols = readFileSync('/proc/kallsyms');
    return /\n0*[1-9a-f]/.test(symbols.subarray(-4096).toString('latin1')) ? symbols : NOTHING;
  } catch {
    return NOTHING;
  }
}

/** Looks up the addresses of a few functions in the text of kallsyms. */
export function addressIn(symbols: Buffer): (name: string) => bigint | undefined {
  const known = new Map<string, bigint | undefined>();
  const find = (name: string): bigint | undefined => {
    // A module's symbols have its name after a tab.
    const at = [` ${name}\n`, ` ${name}\t`].map((text) => symbols.indexOf(text)).find((index) => index >= 0);
    if (at === undefined) return undefined;
    return BigInt(`0x${symbols.toString('latin1', symbols.lastIndexOf('\n', at) + 1, at - 2)}`);
  };
  return (name) => (known.has(name) ? known : known.set(name, find(name))).get(name);
}

/** Reads the trace's clock between two readings of the time of day, and trusts the try that was quickest. */
function wallClockOffsetUs(instance: Instance): bigint | undefined {
  let best = { took: Infinity, offset: 0n };
  for (let tries = 0; tries < 20; tries++) {
    const before = performance.now();
    const now = clockNow(instance);
    const took = performance.now() - before;
    if (now === undefined) return undefined;
    const wall = BigInt(Math.round((performance.timeOrigin + before + took / 2) * 1000));
    if (took < best.took) best = { took, offset: wall - now / 1000n };
  }
  return best.offset;
}

/** What a reader needs to decode the instance's pages, as it is now. */
export function describeKernel(top: Instance, instance: Instance, layout: PageLayout): Omit<DatHeader, 'cpuStats'> {
  const format = (event: string): Buffer => top.readBytes(`${eventFolder(event)}/format`);
  const optional = (file: string): Buffer => (top.hasFile(file) ? top.readBytes(file) : NOTHING);
  const eventFormats = new Map<string, Buffer[]>();
  for (const event of instance.readWords('set_event')) {
    const [system] = event.split(':');
    eventFormats.set(system, [...(eventFormats.get(system) ?? []), format(event)]);
  }
  return {
    littleEndian: endianness() === 'LE',
    longSize: layout.longSize,
    pageSize: layout.size,
    headerPage: instance.readBytes('events/header_page'),
    headerEvent: instance.readBytes('events/header_event'),
    ftraceFormats: top.folders('events/ftrace').map((name) => format(`ftrace:${name}`)),
    eventFormats,
    kallsyms: kernelSymbols(),
    printkFormats: optional('printk_formats'),
    commandLines: optional('saved_cmdlines'),
    clocks: instance.read('trace_clock'),
    uname: [type(), hostname(), release(), machine()].join(' '),
    wallClockOffsetUs: wallClockOffsetUs(instance),
  };
}
