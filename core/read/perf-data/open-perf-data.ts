import { Damage, unlessDamaged } from '../input/byte-cursor';
import { OFF_CPU_TOTALS } from '../events/off-cpu-totals';
import type { ReaderContext, TraceReader } from '../events/reader';
import { type ByteSource, unpackAll } from '../input/byte-source';
import { InputError } from '../input/input-error';
import { readFileHeader } from './file-header';
import type { Complain, Metadata } from './metadata';
import { PerfDataReader } from './perf-data-reader';
import { RecordIndex } from './record-index';
import { unpackRecords } from './unpack-records';

const DIRECTORY = 'it is the header of a recording by "perf record --threads", whose events are in other files';

export async function openPerfData(source: ByteSource, context: ReaderContext): Promise<TraceReader> {
  await unpackAll(source);
  let lastDamage: string | undefined;
  const complain: Complain = (message, example) => {
    lastDamage = example;
    context.warn('damaged', message, example);
  };
  const stopped = (why: string): void =>
    complain('The file is cut short or damaged, and the events after that point are missing.', why);
  try {
    const { metadata, start, end } = readFileHeader(source, complain);
    const index = new RecordIndex(source, metadata);
    unlessDamaged(() => index.scanFile(start, end), stopped);
    if (index.compressed.length > 0) {
      const parts = await unpackRecords(source, index.compressed);
      unlessDamaged(() => index.scanUnpacked(parts), stopped);
    }
    index.unusableSamples -= index.clock.placeholders;
    if (index.clock.placeholders > 0 && index.events === 0) throw new InputError(OFF_CPU_TOTALS);
    if (index.clock.placeholders > 0) context.warn('not-read', OFF_CPU_TOTALS);
    if (index.events === 0) throw whyEmpty(metadata, index, lastDamage);
    warnOfGaps(metadata, index, context);
    if (index.unusableSamples === 0) index.clock.trustSamples();
    return new PerfDataReader(metadata.finish(), metadata, index, context);
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    throw new InputError(`This perf.data is cut short or damaged (${error.message}): copy or record it again.`);
  }
}

function whyEmpty(metadata: Metadata, index: RecordIndex, damage: string | undefined): Error {
  if (metadata.isOfDirectory)
    return new InputError(`This perf.data cannot be read, as ${DIRECTORY}: open the output of "perf script".`);
  if (index.unusableSamples > 0 && metadata.attributes.all.some(({ sample }) => sample.time < 0)) {
    return new InputError('The samples in this perf.data have no times: record again with "perf record -T".');
  }
  if (damage !== undefined) return new Damage(damage);
  return new InputError('This perf.data holds no samples: record again, for example with "sudo wakeline record".');
}

function warnOfGaps(metadata: Metadata, index: RecordIndex, context: ReaderContext): void {
  const lost = metadata.lostSamples + (index.hasLostRecords ? 0 : metadata.recountedLost);
  if (lost > 0) context.warn('lost-samples', `The recording lost ${lost} of its samples.`);
  if (index.unusableSamples > 0) {
    const message = 'Some samples are left out, as they have no time or fit none of the recorded event types.';
    context.warn('damaged', message, `${index.unusableSamples} in all`);
  }
  if (metadata.hasAuxTrace)
    context.warn('not-read', 'The hardware trace in this file, such as Intel PT, is not shown.');
  if (metadata.isOfDirectory) context.warn('not-read', `Events are missing, as ${DIRECTORY}.`);
}
