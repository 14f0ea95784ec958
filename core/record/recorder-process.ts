import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { RecorderMessage, RecordOutcome, RecordProgress, RecordResult } from '../base/protocol/record';

/** How pkexec ends when its dialog is dismissed, and when it has no leave or cannot ask for it. */
const PKEXEC = { dismissed: 126, refused: 127 };

type Ending = Exclude<RecordOutcome, { kind: 'needs-sudo' }> | { kind: 'refused' };

/** `wakeline record --for-window`, in a process of its own so that only that needs root. */
export class RecorderProcess {
  readonly ended: Promise<Ending>;
  private readonly child: ChildProcessWithoutNullStreams;
  private hasBegun = false;
  private wasStopped = false;

  constructor(command: string[], pkexec: string | undefined, progress: (progress: RecordProgress) => void) {
    // Its own agent would ask on a terminal that nobody is looking at.
    const [program, ...words] = pkexec ? [pkexec, '--disable-internal-agent', ...command] : command;
    this.child = spawn(program, [...words, '--for-window']);
    const notes: string[] = [];
    let result: RecordResult | undefined;
    let errors = '';
    this.child.stdin.on('error', () => undefined);
    this.child.on('error', (error) => (errors += error.message));
    this.child.stderr.setEncoding('utf8').on('data', (text) => (errors += text));
    createInterface(this.child.stdout).on('line', (line) => {
      if (!line.startsWith('{"kind"')) return;
      const message = JSON.parse(line) as RecorderMessage;
      if (message.kind === 'note') notes.push(message.text);
      else if (message.kind === 'saved') result = message;
      else {
        this.hasBegun = true;
        progress({ ...message, notes });
      }
    });
    const ending = (status: number | null, signal: string | null): Ending => {
      if (result) return { kind: 'saved', result, notes };
      if ((this.wasStopped && !this.hasBegun) || (pkexec && status === PKEXEC.dismissed)) return { kind: 'cancelled' };
      if (pkexec && status === PKEXEC.refused) return { kind: 'refused' };
      const message = errors.trim().replace(/^wakeline: |^error: option .* is invalid\. |\s*See --help\.$/g, '');
      return { kind: 'failed', message: message || `The recorder ended with ${signal ?? `status ${status}`}.` };
    };
    this.ended = new Promise((resolve) => this.child.on('close', (status, signal) => resolve(ending(status, signal))));
  }

  stop(): void {
    this.wasStopped = true;
    this.child.stdin.end();
    // This takes down pkexec's question. Once the process is root's, only the closed pipe reaches it.
    if (!this.hasBegun) this.child.kill();
  }
}
