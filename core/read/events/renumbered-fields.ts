import type { EventType, Field, ReaderContext } from './reader';

export type Renumber = (number: number) => number;

function renumberedField(field: Field, renumber: Renumber): Field {
  return {
    read() {
      const value = field.read();
      return typeof value === 'number' ? renumber(value) : value;
    },
    exact() {
      const value = field.exact();
      return typeof value === 'bigint' ? BigInt(renumber(Number(value))) : value;
    },
  };
}

/** A host for whose event types the fields that `choose` picks give other numbers than the file has. */
export function withRenumberedFields(
  host: ReaderContext,
  choose: (type: EventType, field: string) => Renumber | undefined,
): ReaderContext {
  const defineType = (type: EventType): number =>
    host.defineType({
      name: type.name,
      system: type.system,
      kind: type.kind,
      keys: () => type.keys(),
      field(name) {
        const [field, renumber] = [type.field(name), choose(type, name)];
        return field && renumber ? renumberedField(field, renumber) : field;
      },
    });
  return { ...host, defineType };
}
