import { useMemo } from 'react';
import { printable } from '../../../core/base/display/escape';
import { type MenuEntry, type MenuModel, MENUS } from '../../../core/base/protocol/app';
import { openPaths } from '../app/files';
import { useLibrary } from '../library/library-store';
import { byHundreds, type CommandState, runCommand, useCommands } from './command-table';

const RECENT = 'recent:';
const MOST_RECENT = 10;

function entriesOf(commands: CommandState[]): MenuEntry[] {
  const entries: MenuEntry[] = [];
  for (const { id, label, keys, enabled, checked, submenu } of commands) {
    const entry = { id, label, key: keys?.[0], enabled, checked };
    const parent = entries.find((other) => other.id === submenu);
    if (parent) {
      parent.children?.push(entry);
      parent.enabled ||= enabled;
    } else entries.push(submenu ? { id: submenu, label: submenu, enabled, children: [entry] } : entry);
  }
  return entries;
}

export function useMenus(): MenuModel[] {
  const { commands } = useCommands();
  const entries = useLibrary((library) => library.entries);
  return useMemo(() => {
    const menus = MENUS.map((name) => ({
      name,
      sections: byHundreds(
        commands.filter(({ menu }) => menu === name),
        ({ order }) => order,
      ).map(entriesOf),
    }));
    const children = (entries ?? [])
      .slice(0, MOST_RECENT)
      .map(({ path, alias }) => ({ id: RECENT + path, label: printable(alias || path), enabled: true }));
    menus[0].sections[0].splice(1, 0, { id: RECENT, label: 'Open Recent', enabled: children.length > 0, children });
    return menus.filter(({ sections }) => sections.length > 0);
  }, [commands, entries]);
}

export function chooseFromMenu(id: string): void {
  if (id.startsWith(RECENT)) void openPaths([id.slice(RECENT.length)]);
  else runCommand(id);
}
