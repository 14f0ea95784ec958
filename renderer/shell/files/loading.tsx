import type { ReactElement } from 'react';
import type { Loading } from '../../../core/base/protocol/app';
import { session, useSession } from '../app/connection';
import { baseName } from '../app/files';
import { Button } from '../../shared/ui/button';

const PHASES = { reading: 'Reading', sorting: 'Sorting the events of', building: 'Building the chart of' };

function Progress({ loading, verb }: { loading: Loading; verb?: string }): ReactElement {
  const { phase, done } = loading.progress;
  const text = `${verb ?? PHASES[phase]} ${baseName(loading.request.path)}`;
  return (
    <>
      <span className="ellipsis">{text}</span>
      <progress aria-label={text} value={done} />
      <span className="progress-percent muted">{Math.floor(done * 100)}%</span>
    </>
  );
}

/** Fills the window until there is something to draw. */
export function LoadingScreen({ loading }: { loading: Loading }): ReactElement {
  return (
    <div className="loading-screen">
      <Progress loading={loading} />
      <Button onClick={() => void session.cancel()}>Cancel</Button>
    </div>
  );
}

/** In the status bar, where its coming and going does not move the chart. */
export function LoadingStatus(): ReactElement | null {
  const { loading, shown } = useSession();
  if (!loading) return null;
  const isReload = shown?.request.path === loading.request.path && shown.load !== loading.load;
  return (
    <div className="loading-status">
      <Progress loading={loading} verb={isReload ? 'Reloading' : undefined} />
      <Button kind="link" onClick={() => void session.cancel()}>
        Cancel
      </Button>
    </div>
  );
}
