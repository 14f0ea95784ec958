import { utf16Of } from '../../base/saved-text';
import { type ByteSource, readBytes } from '../../read/input/byte-source';
import { InputError } from '../../read/input/input-error';
import { LIMITS } from '../../read/input/limits';

const CHUNK_BYTES = 1 << 18;
const GUESSED_CODE_PAGE = 'windows-1252';

export interface TextOptions {
  /** A label of the Encoding Standard, or `auto`. */
  encoding: string;
  progress?(done: number): void;
  warn?(message: string): void;
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding);
  } catch {
    throw new InputError(`"${encoding}" is not a known encoding; give one such as utf-8, windows-1250 or shift_jis.`);
  }
}

function isMostlyUtf8(...parts: Buffer[]): boolean {
  const wide = parts.flatMap((bytes) => bytes.toString().match(/\P{ASCII}/gu) ?? []);
  return wide.filter((character) => character === '\ufffd').length * 2 <= wide.length;
}

/** Decodes a file piece by piece. What is not UTF-8 and has no mark is read as Western European, with a warning. */
export function* textChunks(source: ByteSource, { encoding, progress, warn }: TextOptions): Generator<string> {
  const known = utf16Of(readBytes(source, 0, 4)) ?? (encoding === 'auto' ? undefined : encoding);
  let decoder = known ? decoderFor(known) : new TextDecoder('utf-8', { fatal: true });
  for (let position = 0; position < source.size; position += CHUNK_BYTES) {
    progress?.(position / source.size);
    const bytes = readBytes(source, position, CHUNK_BYTES);
    let text: string;
    try {
      text = decoder.decode(bytes, { stream: true });
    } catch {
      const stray = isMostlyUtf8(readBytes(source, 0, CHUNK_BYTES), bytes);
      warn?.(
        stray
          ? 'Some bytes are not UTF-8, and are shown as \ufffd.'
          : `The text is not UTF-8, and was read as ${GUESSED_CODE_PAGE}; if names look wrong, set encoding.`,
      );
      decoder = new TextDecoder(stray ? 'utf-8' : GUESSED_CODE_PAGE);
      text = decoder.decode(bytes, { stream: true });
    }
    yield text;
  }
}

/** Splits at LF, CRLF or CR. */
export function* splitLines(chunks: Iterable<string>, longest: number = LIMITS.lineBytes): Generator<string> {
  let open = '';
  let afterReturn = false;
  for (const chunk of chunks) {
    const lines = (open + (afterReturn && chunk[0] === '\n' ? chunk.slice(1) : chunk)).split(/\r\n?|\n/);
    afterReturn = chunk.endsWith('\r');
    open = lines.pop() ?? '';
    if (Math.max(open.length, lines[0]?.length ?? 0) > longest) {
      throw new InputError(`A line is longer than ${longest >> 20} MiB; choose another importer.`);
    }
    yield* lines;
  }
  // DOS ends a file with Ctrl+Z.
  if (open !== '' && open !== '\x1a') yield open;
}
