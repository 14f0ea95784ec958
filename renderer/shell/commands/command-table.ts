import { create } from 'zustand';
import { hasService, useSession } from '../app/connection';
import { reportError } from '../app/errors';
import type { Command, MenuSubject } from '../app/feature';
import { gather, watchFeatures } from '../app/features';
import { currentTrace, useTraceStore } from '../app/trace-store';

export interface CommandState extends Omit<Command, 'enabled' | 'checked'> {
  enabled: boolean;
  checked?: boolean;
}

/** Every command as it stands now. It changes only when a command does. */
export const useCommands = create<{ commands: CommandState[] }>(() => ({ commands: [] }));

let table: Command[] = [];

function isEnabled(command: Command): boolean {
  return (command.withoutTrace === true || currentTrace() !== undefined) && (command.enabled?.() ?? true);
}

function refresh(): void {
  const before = useCommands.getState().commands;
  const differs = (command: Command, index: number): boolean =>
    isEnabled(command) !== before[index]?.enabled || command.checked?.() !== before[index].checked;
  if (!table.some(differs)) return;
  const commands = table.map((command) => ({ ...command, enabled: isEnabled(command), checked: command.checked?.() }));
  useCommands.setState({ commands });
}

export function startCommands(): void {
  table = gather((feature) => feature.commands).filter(({ service }) => !service || hasService(service));
  watchFeatures(refresh);
  useTraceStore.subscribe(refresh);
  useSession.subscribe(refresh);
  refresh();
}

/** Runs it if it is enabled, and shows what it throws. */
export function runCommand(id: string, subject?: MenuSubject): void {
  const command = table.find((candidate) => candidate.id === id);
  if (command && isEnabled(command)) new Promise((resolve) => resolve(command.run(subject))).catch(reportError);
}

/** Splits what is in order wherever its place reaches another hundred. */
export function byHundreds<Item>(items: Item[], place: (item: Item) => number | undefined): Item[][] {
  const groups = new Map<number, Item[]>();
  for (const item of items) {
    const hundred = Math.floor((place(item) ?? 0) / 100);
    groups.set(hundred, [...(groups.get(hundred) ?? []), item]);
  }
  return [...groups.values()];
}
