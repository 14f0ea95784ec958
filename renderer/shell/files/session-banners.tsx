import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { session, useSession } from '../app/connection';
import { baseName } from '../app/files';
import { openWith } from '../../panes/import/import-actions';
import { Banner } from '../../shared/ui/banner';
import { Button, IconButton } from '../../shared/ui/button';
import { openDialog } from '../../shared/ui/dialog';
import { PartDialog } from './part-dialog';

export function SessionBanners(): ReactElement {
  const { failure, stale, loading, shown } = useSession();
  const failedName = failure && baseName(failure.request.path);
  return (
    <>
      {failure && (
        <Banner
          kind="error"
          actions={
            <>
              {(/\bpart\b/.test(failure.message) || failure.request.from || failure.request.to) && (
                <Button onClick={() => openDialog(<PartDialog request={failure.request} />)}>Load a Part…</Button>
              )}
              {/importer|; set \w+/.test(failure.message) && (
                <Button onClick={() => void openWith(failure.request)}>Open With…</Button>
              )}
              {!shown && <Button onClick={() => void session.reload()}>Try Again</Button>}
              <IconButton icon={X} label="Dismiss" onClick={() => void session.dismissFailure()} />
            </>
          }
        >
          {failedName && !failure.message.includes(failedName) && `${failedName}: `}
          {failure.message}
          {shown?.request.path === failure.request.path && ' The chart is as it was before.'}
        </Banner>
      )}
      {loading?.stuckIn && (
        <Banner
          kind="warning"
          actions={<Button onClick={() => void session.disableStuckPlugin()}>Switch It Off</Button>}
        >
          The plugin {loading.stuckIn} has not returned for seconds, and may be in an endless loop. Mend it and save, or
          cancel.
        </Banner>
      )}
      {stale && !loading && (
        <Banner
          kind="warning"
          actions={stale.how === 'changed' && <Button onClick={() => void session.reload()}>Reload</Button>}
        >
          {baseName(stale.path)} {stale.how === 'changed' ? 'has changed on disk' : 'has been moved or deleted'}. The
          chart shows it as it was when it was read.
        </Banner>
      )}
    </>
  );
}
