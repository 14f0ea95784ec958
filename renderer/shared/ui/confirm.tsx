import type { ComponentProps, ReactElement } from 'react';
import { Button } from './button';
import { closeDialog } from './dialog';

/** A dialog's usual actions: Cancel, and the button that submits it. */
export function Confirm(props: ComponentProps<typeof Button>): ReactElement {
  return (
    <>
      <Button onClick={closeDialog}>Cancel</Button>
      <Button kind="primary" type="submit" {...props} />
    </>
  );
}
