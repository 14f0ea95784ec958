import { expect, test } from 'vitest';
import { arrows, drawn, loadFile } from '../../testing/load-text';
import type { LoadedTrace } from '../../core/build/load/loaded-trace';
import { rowName } from '../../core/build/contents/describe-rows';

// One recording of Linux 6.12 in both formats: disk reads, signals, IPIs, runtime PM and a suspend of the devices.
// Text has only microseconds, so times are left out.
function picture(trace: LoadedTrace) {
  const untimed = (text: string) => text.replace(/^( *)[-\d.]+ ?| @.*/, '$1');
  const names = new Set(trace.model.rows.all.map(rowName));
  return {
    rows: Object.fromEntries([...names].map((name) => [name, drawn(trace, name).map(untimed)])),
    arrows: arrows(trace).map(untimed).sort(),
  };
}

test('the built-ins draw the same from text and from trace.dat', async () => {
  const [text, binary] = [await loadFile('fixtures/devices.txt.zst'), await loadFile('fixtures/devices.dat.zst')];
  expect([text.info().warnings, binary.info().warnings]).toEqual([[], []]);
  const { rows, arrows } = picture(binary);
  expect({ rows, arrows }).toEqual(picture(text));

  const count = (name: string) => text.info().eventTypes.find((type) => type.name === name)!.count;
  expect(rows['block 254,0'].filter((span: string) => /read|write|flush/.test(span))).toHaveLength(
    count('block_rq_issue'),
  );
  expect(rows['device callbacks']).toHaveLength(count('device_pm_callback_start'));
  expect(rows['IPIs sent']).toHaveLength(count('ipi_send_cpu') + count('ipi_send_cpumask'));
  expect(rows['tasklet kbd_bh']).toHaveLength(count('tasklet_entry'));
});
