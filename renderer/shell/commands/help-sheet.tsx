import type { ReactElement } from 'react';
import { MENUS } from '../../../core/base/protocol/app';
import { features } from '../app/features';
import { Dialog } from '../../shared/ui/dialog';
import { type CommandState, useCommands } from './command-table';
import { keyLabel } from './keys';

export function HelpSheet(): ReactElement {
  const withKeys = useCommands().commands.filter(({ keys }) => keys?.length);
  const gestures = features.flatMap((feature) => feature.gestures ?? []);
  const groupOf = ({ menu, submenu }: CommandState): string => submenu ?? menu ?? 'More';
  const place = ({ menu }: CommandState): number => (menu ? MENUS.indexOf(menu) : MENUS.length);
  const groups = [...new Set(withKeys.sort((a, b) => place(a) - place(b)).map(groupOf))].map((name) => ({
    name,
    commands: withKeys.filter((command) => groupOf(command) === name),
  }));
  return (
    <Dialog title="Keys and Mouse" width={1040} light>
      <div className="help-sheet" tabIndex={0} role="group" aria-label="Keys and mouse actions">
        {gestures.length > 0 && (
          <section>
            <h3>Mouse</h3>
            {gestures.map(({ input, action }) => (
              <p key={input + action}>
                <span>{action}</span>
                <span className="muted">{input}</span>
              </p>
            ))}
          </section>
        )}
        {groups.map(({ name, commands }) => (
          <section key={name}>
            <h3>{name}</h3>
            {commands.map(({ id, label, keys }) => (
              <p key={id}>
                <span>{label.replace('…', '')}</span>
                <span>
                  {keys?.map((key) => (
                    <kbd key={key}>{keyLabel(key)}</kbd>
                  ))}
                </span>
              </p>
            ))}
          </section>
        ))}
      </div>
    </Dialog>
  );
}
