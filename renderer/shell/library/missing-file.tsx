import type { ReactElement } from 'react';
import { session, useSession } from '../app/connection';
import { baseName } from '../app/files';
import { platform } from '../app/platform';
import { Button } from '../../shared/ui/button';
import { Dialog } from '../../shared/ui/dialog';

/** Asks where a workspace's file went. */
export function MissingFileDialog(): ReactElement | null {
  const missing = useSession((state) => state.missing);
  if (!missing) return null;
  const name = baseName(missing.path);
  const giveUp = (): void => void session.locate(undefined);
  const locate = async (): Promise<void> => {
    const [path] = await platform().chooseFiles({ title: `Locate ${name}` });
    if (path) await session.locate(path);
  };
  const actions = (
    <>
      <Button onClick={giveUp}>{missing.optional ? 'Open Without It' : 'Cancel'}</Button>
      <Button kind="primary" type="submit">
        Locate…
      </Button>
    </>
  );
  return (
    <Dialog title={`Where is ${name}?`} onClose={giveUp} onSubmit={locate} actions={actions}>
      <p>The workspace {baseName(missing.workspace)} needs a file that was not found here:</p>
      <code>{missing.path}</code>
    </Dialog>
  );
}
