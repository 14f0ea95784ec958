import { countOf, formatCount } from '../core/base/display/numbers';
import { printable } from '../core/base/display/escape';
import {
  formatElapsed,
  type RecorderMessage,
  type RecordProgress,
  type RecordResult,
} from '../core/base/protocol/record';

/** How a recording tells of itself. */
export interface RecordConsole {
  note(text: string): void;
  progress(progress: RecordProgress): void;
  saved(result: RecordResult): void;
}

const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;

/** `live` redraws a line of progress, which would garble the output of a command that is being recorded. */
export function terminalConsole(live: boolean): RecordConsole {
  const erase = live ? '\r\x1b[K' : '';
  const note = (text: string): void => void process.stderr.write(`${erase}${printable(text)}\n`);
  return {
    note,
    progress({ seconds, bytes }) {
      const amount = bytes === undefined ? formatElapsed(seconds) : `${seconds.toFixed(1)} s, ${megabytes(bytes)}`;
      if (live) process.stderr.write(`${erase}${amount}`);
    },
    saved({ path, events, bytes, lost, cutShort, flight }) {
      if (flight) note(flight.sentence);
      if (cutShort) note(`The recording ended early: ${cutShort}. What came before is saved.`);
      if (lost > 0) {
        note(
          `Events lost as the kernel's buffers overflowed: ${formatCount(lost)}. A larger --buffer-kb or fewer events would help.`,
        );
      }
      note(`Saved ${events === undefined ? '' : `${countOf(events, 'event')} in `}${megabytes(bytes)}.`);
      process.stdout.write(`${printable(path)}\n`);
    },
  };
}

export function windowConsole(): RecordConsole {
  const send = (message: RecorderMessage): void => void process.stdout.write(`${JSON.stringify(message)}\n`);
  return {
    note: (text) => send({ kind: 'note', text }),
    progress: (progress) => send({ kind: 'progress', ...progress }),
    saved: (result) => send({ kind: 'saved', ...result }),
  };
}
