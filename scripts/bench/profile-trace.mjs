// Makes a perf.data of 255,000 samples with call chains by repeating a small recording. So that the stacks do not
// merely repeat, every other sample in a program gets a kernel stack on top, from a seeded call graph.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';

const RECORDING = 'fixtures/profile/tiler.data.zst';
export const PROFILE_SYMBOLS = ['symfs', 'kallsyms'].flatMap((name) => [
  `--${name}`,
  resolve('fixtures/profile', name),
]);
const [REPEATS, REPEAT_NS] = [64, 2_010_000_000n];
const [SAMPLE, FINISHED_ROUND, KERNEL_MODE, USER_MODE] = [9, 68, 1, 2];
/** Where things are in the file's header, and in this recording's samples. */
const [DATA_AT, FEATURES_AT] = [40, 72];
const [IP_AT, TIME_AT, DEPTH_AT, CHAIN_AT] = [16, 32, 56, 64];
const [KERNEL_MARK, USER_MARK] = [-128n, -512n];

function samplesIn(data) {
  const samples = [];
  for (let at = 0; at < data.length; at += data.readUInt16LE(at + 6)) {
    if (data.readUInt32LE(at) === SAMPLE) samples.push(data.subarray(at, at + data.readUInt16LE(at + 6)));
  }
  return samples;
}

function kernelAddresses(samples) {
  const chains = samples.flatMap((sample) =>
    Array.from({ length: sample.readUInt32LE(DEPTH_AT) }, (_, at) => sample.readBigInt64LE(CHAIN_AT + 8 * at)),
  );
  return [...new Set(chains.filter((address) => address < USER_MARK))];
}

/** Each function has four callees, of which the first is the likeliest. */
function withKernelStack(sample, addresses, random) {
  const chain = [];
  for (let left = 4 + Math.floor(random() * 20), at = 0; left > 0; left--) {
    at = (at * 31 + 7 + 53 * Math.floor(4 * random() ** 4)) % addresses.length;
    chain.unshift(addresses[at]);
  }
  const added = Buffer.from(BigInt64Array.from([KERNEL_MARK, ...chain]).buffer);
  const longer = Buffer.concat([sample.subarray(0, CHAIN_AT), added, sample.subarray(CHAIN_AT)]);
  longer.writeUInt16LE(KERNEL_MODE, 4);
  longer.writeUInt16LE(longer.length, 6);
  longer.writeBigInt64LE(chain[0], IP_AT);
  longer.writeUInt32LE(sample.readUInt32LE(DEPTH_AT) + added.length / 8, DEPTH_AT);
  return longer;
}

export function writeProfileTrace(path) {
  const file = execFileSync('zstd', ['-dc', RECORDING]);
  const [start, size] = [DATA_AT, DATA_AT + 8].map((at) => Number(file.readBigUInt64LE(at)));
  const samples = samplesIn(file.subarray(start, start + size));
  const addresses = kernelAddresses(samples);
  let seed = 17;
  const random = () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const added = [];
  for (let repeat = 1; repeat < REPEATS; repeat++) {
    for (const sample of samples) {
      const deepens = sample.readUInt16LE(4) % 8 === USER_MODE && random() < 0.5;
      const copy = deepens ? withKernelStack(sample, addresses, random) : Buffer.from(sample);
      copy.writeBigUInt64LE(sample.readBigUInt64LE(TIME_AT) + BigInt(repeat) * REPEAT_NS, TIME_AT);
      added.push(copy);
    }
    added.push(Buffer.from([FINISHED_ROUND, 0, 0, 0, 0, 0, 8, 0]));
  }

  // The sections after the records move, and the table of them that follows the records must say so.
  const records = Buffer.concat(added);
  const grow = (at) => file.writeBigUInt64LE(file.readBigUInt64LE(at) + BigInt(records.length), at);
  const bits = [...file.subarray(FEATURES_AT, FEATURES_AT + 32)].map((byte) => byte.toString(2)).join('');
  for (let feature = 0; feature < bits.replaceAll('0', '').length; feature++) grow(start + size + 16 * feature);
  grow(DATA_AT + 8);
  writeFileSync(path, Buffer.concat([file.subarray(0, start + size), records, file.subarray(start + size)]));
}
