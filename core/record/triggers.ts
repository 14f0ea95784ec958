// These files are shared with other tracers, and opening one to truncate it would remove all that it lists.
import { eventFolder, type Instance } from './tracefs';

export function addTrigger(instance: Instance, event: string, trigger: string): void {
  instance.append(`${eventFolder(event)}/trigger`, `${trigger}\n`);
}

/** Removes the event's histogram triggers, which would keep their instance from being removed. */
export function removeHistograms(instance: Instance, event: string): void {
  const file = `${eventFolder(event)}/trigger`;
  if (!instance.hasFile(file)) return;
  for (const [, trigger] of instance.read(file).matchAll(/^(hist:.*) \[\w+\]$/gm))
    instance.append(file, `!${trigger}\n`);
}

export function syntheticEvents(top: Instance): string[] {
  return top.hasFile('synthetic_events') ? (top.read('synthetic_events').match(/^\w+/gm) ?? []) : [];
}

export function addSyntheticEvent(top: Instance, name: string, fields: string): void {
  top.append('synthetic_events', `${name} ${fields}\n`);
}

export function removeSyntheticEvent(top: Instance, name: string): void {
  top.append('synthetic_events', `!${name}\n`);
}
