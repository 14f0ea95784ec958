import type { ReactElement } from 'react';
import { byHundreds, runCommand, useCommands } from '../commands/command-table';
import { keyLabel } from '../commands/keys';
import { IconButton } from '../../shared/ui/button';
import { BarItems } from './bar-items';

export function Toolbar(): ReactElement {
  const commands = useCommands()
    .commands.filter(({ toolbar }) => toolbar !== undefined)
    .sort((a, b) => (a.toolbar ?? 0) - (b.toolbar ?? 0));
  return (
    <div className="toolbar" role="group" aria-label="Toolbar">
      <div className="toolbar-commands">
        {byHundreds(commands, ({ toolbar }) => toolbar).map((group) => (
          <div key={group[0].id} className="toolbar-group">
            {group.map(
              ({ id, icon, label, keys, enabled, checked }) =>
                icon && (
                  <IconButton
                    key={id}
                    icon={icon}
                    label={label}
                    title={keys?.length ? `${label} (${keyLabel(keys[0])})` : label}
                    pressed={checked}
                    disabled={!enabled}
                    onClick={() => runCommand(id)}
                  />
                ),
            )}
          </div>
        ))}
      </div>
      <BarItems kind="toolbarItems" />
    </div>
  );
}
