import type { Note } from './configure';
import { birthOf } from './running-tasks';
import { hasCode } from './system-error';
import type { Instance } from './tracefs';
import { instancesOfSyntheticEvents, removeWaitTriggers } from './wait-triggers';

/** The name of an instance that lives no longer than this process. */
export function ownInstanceName(): string {
  return `wakeline-${process.pid}-${birthOf(process.pid) ?? 0}`;
}

/** Removes an instance with its triggers and synthetic events, or as much as is left of them. */
export function dismantle(top: Instance, instance: Instance): void {
  removeWaitTriggers(top, instance);
  if (instance.hasFolder('.')) instance.destroy();
}

/** Removes what recorders that were killed have left. */
export function clearLeftovers(top: Instance, note: Note): void {
  // A recording's own instance sorts before that of its watch.
  for (const name of [...new Set([...top.folders('instances'), ...instancesOfSyntheticEvents(top)])].sort()) {
    const [, recording, pid, birth, watch] = /^(wakeline-(\d+)-(\d+))(-watch)?$/.exec(name) ?? [];
    if (!recording || birthOf(Number(pid)) === birth || (watch && top.hasFolder(`instances/${recording}`))) continue;
    try {
      dismantle(top, top.instance(name));
      note(`Removed the instance ${name}, which a killed recording left behind.`);
    } catch (error) {
      // A recorder in another container looks dead from here, but its open files keep its instance.
      if (!hasCode(error, 'EBUSY', 'ENOENT', 'ENODEV', 'EACCES', 'EPERM')) throw error;
    }
  }
}
