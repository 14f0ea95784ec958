import { readFileSync, statSync } from 'node:fs';
import { visit } from 'jsonc-parser';
import type { z } from 'zod';
import { savedText } from '../../base/saved-text';
import { InputError } from '../../read/input/input-error';
import { writeAtomically } from './atomic-write';

const MAX_BYTES = 32 << 20;
const MAX_DEPTH = 32;

function isTooDeep(value: unknown, depth = 0): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth > MAX_DEPTH || Object.values(value).some((inner) => isTooDeep(inner, depth + 1));
}

/** Names the first fault in a text that `JSON.parse` has refused, as its own message does not always say where. */
function syntaxFault(text: string): string {
  let offset: number | undefined;
  try {
    visit(text, { onError: (_error, at) => void (offset ??= at) }, { disallowComments: true });
  } catch {
    return 'it is nested too deeply';
  }
  const [before, after] = [text.slice(0, offset).trimEnd(), text.slice(offset)];
  const lineOf = (start: string): number => start.split(/\r\n?|\n/).length;
  if (before.endsWith(',') && /^[\]}]/.test(after))
    return `it is not valid JSON: line ${lineOf(before)} ends in a comma before a closing bracket`;
  const line = lineOf(text.slice(0, offset));
  if (offset === undefined || after.trim() === '') return `it is not valid JSON: it ends too soon, in line ${line}`;
  return `it is not valid JSON: line ${line} has ${/^\/[/*]/.test(after) ? 'a comment' : 'a mistake'}`;
}

/** A kind of JSON file that says what it is, and of which version. A later version must migrate in `parse`. */
export class StoredFormat<Content extends object> {
  constructor(
    private readonly kind: string,
    private readonly version: number,
    private readonly schema: z.ZodType<Content>,
  ) {}

  /** Throws an `InputError` that names the fault. */
  parse(bytes: Uint8Array, path: string): Content {
    const damaged = (why: string): InputError =>
      new InputError(`${path} is damaged or is not a ${this.kind} file (${why}); it has been left as it is.`);
    const text = savedText(bytes);
    let json: unknown;
    try {
      json = JSON.parse(text);
    } catch {
      throw damaged(text.trim() === '' ? 'it is empty' : syntaxFault(text));
    }
    const { format, version, ...content } = Object(json) as Record<string, unknown>;
    if (format !== `wakeline-${this.kind}`) throw damaged(`its "format" is not "wakeline-${this.kind}"`);
    if (typeof version !== 'number' || !Number.isInteger(version) || version < 1) throw damaged('it has no version');
    if (version > this.version) {
      throw new InputError(
        `${path} was written by a newer Wakeline (${this.kind} version ${version}, and this one reads up to ` +
          `${this.version}); it has been left as it is, so update Wakeline to use it.`,
      );
    }
    if (isTooDeep(content)) throw damaged('it is nested too deeply');
    const result = this.schema.safeParse(content);
    if (result.success) return result.data;
    const [issue] = result.error.issues;
    throw damaged(`${issue.path.join('.')}: ${issue.message}`);
  }

  /** Gives nothing if there is no such file. */
  read(path: string): Content | undefined {
    let bytes: Uint8Array;
    try {
      const status = statSync(path);
      if (!status.isFile()) throw new Error('it is not a plain file');
      if (status.size > MAX_BYTES)
        throw new Error(`it is over ${MAX_BYTES >> 20} MB, too large for a ${this.kind} file`);
      bytes = readFileSync(path);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === 'ENOENT') return undefined;
      throw new InputError(`${path} cannot be read: ${code === 'EACCES' ? 'permission is denied' : message}.`);
    }
    return this.parse(bytes, path);
  }

  /** Writes what `change` makes of the file as it is now. One that cannot be read is never replaced. */
  async update(path: string, change: (before: Content | undefined) => Content): Promise<void> {
    const content = this.schema.parse(change(this.read(path)));
    const whole = { format: `wakeline-${this.kind}`, version: this.version, ...content };
    await writeAtomically(path, `${JSON.stringify(whole, null, 2)}\n`);
  }
}
