import type { FieldValue } from '../events/reader';
import type { Clock } from './clocks';
import type { Message } from './message';
import type { Decoder, PacketContext } from './packet-events';

/** The energy that each of a phone's supply rails has delivered. Only a trace's first reading names the rails. */
export class PowerRails {
  private readonly names = new Map<number | undefined, string | undefined>();

  constructor(private readonly boot: Clock) {}

  scan(rails: Message, packet: PacketContext): void {
    for (const rail of rails.messages(1)) this.names.set(rail.unsigned(1), rail.text(2));
    for (const reading of rails.messages(2)) {
      const milliseconds = reading.exact(2);
      const stamp = milliseconds ? { clock: this.boot, time: milliseconds * 1_000_000n } : packet.stamp;
      packet.add(reading, this.decode, stamp);
    }
  }

  private readonly decode: Decoder = (reading) => ({
    name: 'power_rail_energy',
    fields: new Map<string, FieldValue>([
      ['name', this.names.get(reading.unsigned(1)) ?? `rail ${reading.unsigned(1)}`],
      ['energy_uj', reading.unsigned(3)],
    ]),
  });
}
