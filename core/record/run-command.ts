import { spawn } from 'node:child_process';
import { InputError } from '../read/input/input-error';
import type { Note } from './configure';
import { causeOf } from './system-error';

/** Resolves when the command ends or `stop` is signalled. The command is then asked to end, and not waited for. */
export function runCommand([program, ...words]: string[], stop: AbortSignal, note: Note): Promise<void> {
  return new Promise((resolve, reject) => {
    const child = spawn(program, words, { stdio: 'inherit' });
    child.on('error', (error) => reject(new InputError(`Cannot run "${program}": ${causeOf(error)}.`)));
    child.on('exit', (status, signal) => {
      if (status !== 0 && !stop.aborted) note(`${program} ended with ${signal ?? `status ${status}`}.`);
      resolve();
    });
    stop.addEventListener('abort', () => {
      child.kill();
      child.unref();
      resolve();
    });
  });
}
