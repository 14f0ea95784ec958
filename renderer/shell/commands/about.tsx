import type { ReactElement } from 'react';
import { useHost } from '../app/connection';
import { Dialog } from '../../shared/ui/dialog';

export function About(): ReactElement {
  const { version } = useHost();
  return (
    <Dialog title={`Wakeline ${version}`} width={380} light>
      <p>A timechart viewer for Linux kernel traces: who ran, who waited, and why.</p>
      <p className="muted">
        MIT licence. Running on{' '}
        {navigator.userAgent.match(/(Electron|Chrome|Firefox)\/\S+/g)?.join(', ') ?? 'a browser'}.
      </p>
    </Dialog>
  );
}
