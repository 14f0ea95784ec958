import { Copy } from 'lucide-react';
import type { ReactElement } from 'react';
import { IconButton } from '../../shared/ui/button';
import { toast } from '../../shared/ui/toast';

export function ShellCommand({ text }: { text: string }): ReactElement {
  const copy = (): void => void navigator.clipboard.writeText(text).then(() => toast('Copied the command'));
  return (
    <div className="shell-command">
      <code className="mono">{text}</code>
      <IconButton icon={Copy} label="Copy the command" onClick={copy} />
    </div>
  );
}
