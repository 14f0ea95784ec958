import type { ReactElement } from 'react';
import { formatPercent } from '../../../core/base/display/numbers';
import { Banner } from '../../shared/ui/banner';
import { Button } from '../../shared/ui/button';
import { useLink } from './socket';
import { useUpload } from './upload';

export function LinkBanner(): ReactElement | undefined {
  const { state } = useLink();
  if (state === 'up') return undefined;
  return state === 'down' ? (
    <Banner kind="warning">The connection to the server is lost. Reconnecting…</Banner>
  ) : (
    <Banner kind="error">The server has been started anew. Open the address that it printed.</Banner>
  );
}

export function UploadBanner(): ReactElement | undefined {
  const { upload } = useUpload();
  return (
    upload && (
      <Banner actions={<Button onClick={upload.cancel}>Cancel</Button>}>
        Uploading {upload.name}: {formatPercent(upload.sent)}
      </Banner>
    )
  );
}
