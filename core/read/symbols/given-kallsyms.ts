import { statSync } from 'node:fs';
import type { SymbolOptions } from '../../base/protocol/trace';
import { LARGEST_SECTION } from '../input/byte-cursor';
import { readBytes } from '../input/byte-source';
import { InputError } from '../input/input-error';
import { openInput } from '../input/open-input';

const A_FUNCTION = /^0*[1-9a-f][\da-f]* [tT] \S/m;
const A_HIDDEN_FUNCTION = /^0+ [tT] \S/m;

/** Checks what the user gave, and reads the kallsyms, which may be compressed. */
export async function readGivenKallsyms({ symfs, kallsyms }: SymbolOptions): Promise<Buffer | undefined> {
  if (symfs !== undefined && !isFolder(symfs)) {
    throw new InputError(`${symfs} is no folder; give the one that holds a copy of the traced machine's programs.`);
  }
  if (kallsyms === undefined) return undefined;
  const source = await openInput(kallsyms);
  try {
    while (source.size <= LARGEST_SECTION && (await source.grow()));
    if (source.size > LARGEST_SECTION) {
      throw new InputError(`${kallsyms} is no kallsyms, as it has more than ${LARGEST_SECTION >> 20} MiB.`);
    }
    if (source.damage) throw new InputError(`${kallsyms} is cut short or damaged; copy it again.`);
    const text = readBytes(source, 0, source.size);
    const head = text.toString('latin1', 0, 1 << 20);
    if (A_FUNCTION.test(head)) return text;
    throw new InputError(
      A_HIDDEN_FUNCTION.test(head)
        ? `The addresses in ${kallsyms} are all zero; copy /proc/kallsyms again as root.`
        : `${kallsyms} lists no kernel functions; give a copy of /proc/kallsyms, or a System.map.`,
    );
  } finally {
    source.close();
  }
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
