import { type ReactElement, useState } from 'react';
import type { SqlDrawing } from '../../../core/base/protocol/sql';
import { Button } from '../../shared/ui/button';
import { closeDialog, Dialog } from '../../shared/ui/dialog';
import { Field } from '../../shared/ui/field';
import { addDrawing } from './drawings';
import { useSql } from './query-store';

const isTaken = (name: string): boolean => useSql.getState().drawings.some((drawing) => drawing.name === name);

function freeName(name: string): string {
  let free = name;
  for (let number = 2; isTaken(free); number++) free = `${name} ${number}`;
  return free;
}

export function DrawingDialog({ wish }: { wish: SqlDrawing }): ReactElement {
  const [typed, setTyped] = useState(() => freeName(wish.name));
  const name = typed.trim();
  return (
    <Dialog
      title={wish.as === 'curve' ? 'Add as Curve' : 'Add as Row'}
      onSubmit={() => {
        addDrawing({ ...wish, name });
        closeDialog();
      }}
      actions={
        <Button type="submit" kind="primary" disabled={name === ''}>
          {isTaken(name) ? 'Replace' : 'Add'}
        </Button>
      }
    >
      <Field label="Name" hint="The workspace keeps the query, and runs it whenever the trace is opened.">
        <input
          value={typed}
          maxLength={100}
          onChange={({ target }) => setTyped(target.value)}
          onFocus={({ target }) => target.select()}
        />
      </Field>
    </Dialog>
  );
}
