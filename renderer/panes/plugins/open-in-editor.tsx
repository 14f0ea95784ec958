import type { ReactElement } from 'react';
import { hasService } from '../../shell/app/connection';
import { reportError } from '../../shell/app/errors';
import { Button } from '../../shared/ui/button';
import { pluginService } from './plugin-service';

/** Only the desktop's window is on the machine that has the file. */
export function OpenInEditor({ file }: { file: string }): ReactElement | null {
  if (!hasService('desktop')) return null;
  return (
    <Button kind="link" onClick={() => pluginService.openInEditor(file).catch(reportError)}>
      Open in Editor
    </Button>
  );
}
