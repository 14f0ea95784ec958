import { type ReactElement, useState } from 'react';
import { describeTime, formatTime, parseTime } from '../../core/base/display/time';
import { useTrace } from '../shell/app/trace-store';
import { Button } from '../shared/ui/button';
import { closeDialog, Dialog } from '../shared/ui/dialog';
import { Field } from '../shared/ui/field';
import { jumpTo } from '../shared/view/navigation';
import { keyTime } from './span-actions';

export function GoToTime(): ReactElement {
  const { info } = useTrace();
  const [text, setText] = useState(() => formatTime(keyTime(), info));
  const [error, setError] = useState<string>();
  const extent = `The trace runs from ${describeTime(info.range.from, info)} to ${describeTime(info.range.to, info)}.`;
  const go = (): void => {
    const time = parseTime(text, info);
    if (time === undefined) return setError(`"${text}" is not a number. ${extent}`);
    if (time < info.range.from || time > info.range.to) return setError(extent);
    closeDialog();
    jumpTo({ time });
  };
  return (
    <Dialog
      title="Go to Time"
      width={380}
      onSubmit={go}
      actions={
        <Button kind="primary" type="submit">
          Go
        </Button>
      }
    >
      <Field label={`${info.unit === 'ns' ? 'Seconds' : 'Ticks'} on the trace's clock`} hint={extent} error={error}>
        <input
          value={text}
          aria-invalid={error !== undefined}
          onFocus={({ target }) => target.select()}
          onChange={({ target }) => setText(target.value)}
        />
      </Field>
    </Dialog>
  );
}
