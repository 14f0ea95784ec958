import { runCommand, useCommands } from './command-table';
import { matchesKey } from './keys';

const TEXT_FIELD = 'input:not([type=checkbox], [type=radio]), textarea, select, [data-text-field]';
const EDITING_KEYS = /^([acvxyz]|Arrow.*|Home|End|Backspace|Delete)$/i;

/** Whether the focused control has its own use for the key. */
function belongsToTarget(event: KeyboardEvent): boolean {
  if (!(event.target instanceof Element)) return false;
  const control = event.ctrlKey || event.metaKey;
  if (event.target.matches(TEXT_FIELD)) return control ? EDITING_KEYS.test(event.key) : !/^F\d/.test(event.key);
  if (control && event.key === 'c') return getSelection()?.isCollapsed === false;
  return (event.key === 'Enter' || event.key === ' ') && event.target.matches('button, input, summary, a');
}

/** Runs commands for their keys. A component keeps a key for itself with `preventDefault`. */
export function listenToKeys(): void {
  window.addEventListener('keydown', (event) => {
    if (event.defaultPrevented || event.isComposing || document.querySelector('dialog:modal')) return;
    if (belongsToTarget(event)) return;
    const command = useCommands
      .getState()
      .commands.find(({ enabled, keys }) => enabled && keys?.some((key) => matchesKey(key, event)));
    if (!command) return;
    event.preventDefault();
    runCommand(command.id);
  });
}
