import { Check, Search } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, useEffect, useState } from 'react';
import { flushSync } from 'react-dom';
import { MENUS } from '../../../core/base/protocol/app';
import { closeDialog, Modal } from '../../shared/ui/dialog';
import { type CommandState, runCommand, useCommands } from './command-table';
import { keyLabel } from './keys';

const placeOf = ({ menu, submenu }: CommandState): string => [menu, submenu].filter(Boolean).join(' › ');

/** Those that hold every word, with labels that begin as typed first. */
function matching(commands: CommandState[], text: string): CommandState[] {
  const typed = text.trim().toLowerCase();
  const rank = ({ label, menu }: CommandState): number =>
    (label.toLowerCase().startsWith(typed) ? 0 : 10) + (menu ? MENUS.indexOf(menu) : MENUS.length);
  return commands
    .filter((command) => {
      const name = `${placeOf(command)} ${command.label}`.toLowerCase();
      return command.enabled && typed.split(/\s+/).every((word) => name.includes(word));
    })
    .sort((a, b) => rank(a) - rank(b));
}

export function Palette(): ReactElement {
  const [text, setText] = useState('');
  const [at, setAt] = useState(0);
  const found = matching(useCommands().commands, text);
  useEffect(() => void document.getElementById(`palette-${at}`)?.scrollIntoView({ block: 'nearest' }), [at, text]);
  const run = ({ id }: CommandState): void => {
    // The dialog gives the focus back as it closes, which must not undo what the command does with it.
    flushSync(closeDialog);
    runCommand(id);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && found.length > 0) setAt((at + step + found.length) % found.length);
    else if (event.key === 'Enter' && found[at]) run(found[at]);
    else return;
    event.preventDefault();
  };
  return (
    <Modal title="Command Palette" width={520} light>
      <div className="palette-search">
        <Search aria-hidden />
        <input
          role="combobox"
          aria-label="Command"
          aria-expanded={found.length > 0}
          aria-controls="palette-list"
          aria-activedescendant={found[at] && `palette-${at}`}
          placeholder="Type a command"
          value={text}
          onKeyDown={onKeyDown}
          onChange={({ target }) => {
            setText(target.value);
            setAt(0);
          }}
        />
      </div>
      <div id="palette-list" className="palette-list" role="listbox" aria-label="Commands" hidden={found.length === 0}>
        {found.map((command, index) => (
          <div
            key={command.id}
            id={`palette-${index}`}
            role="option"
            data-command={command.id}
            aria-selected={index === at}
            onPointerMove={() => setAt(index)}
            onClick={() => run(command)}
          >
            <span className="palette-icon">{command.icon && <command.icon aria-hidden />}</span>
            <span className="ellipsis">{command.label}</span>
            {command.checked && <Check aria-label="On" />}
            <span className="muted spacer">{placeOf(command)}</span>
            {command.keys?.[0] && <kbd>{keyLabel(command.keys[0])}</kbd>}
          </div>
        ))}
      </div>
      {found.length === 0 && <p className="palette-none muted">No command matches.</p>}
    </Modal>
  );
}
