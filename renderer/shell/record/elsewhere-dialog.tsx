import type { ReactElement } from 'react';
import { TRACE_CMD_COMMAND } from '../../../core/base/protocol/record-presets';
import { Button } from '../../shared/ui/button';
import { closeDialog, Dialog } from '../../shared/ui/dialog';
import { ShellCommand } from './shell-command';

/** For a machine that cannot record. */
export function ElsewhereDialog({ reason }: { reason?: string }): ReactElement {
  return (
    <Dialog title="Record a Trace" width={520} onSubmit={closeDialog} actions={<Button type="submit">OK</Button>}>
      <p>{reason}</p>
      <p>To record on another Linux machine, run this there, and then open its trace.dat here:</p>
      <ShellCommand text="sudo wakeline record --duration 5" />
      <p>Where Wakeline is not installed, trace-cmd makes a file that opens too:</p>
      <ShellCommand text={TRACE_CMD_COMMAND} />
    </Dialog>
  );
}
