// Turns a condition into closures over one event type's fields, so that nothing is looked up for each event.
import type { EventType, Field } from '../../read/events/reader';
import { asUnsigned32, narrowed, numberFromText, operation, sameNumber } from './numbers';
import type { Comparison, Expression, FieldName, Numeric } from './syntax';
import { stateBits } from './task-state';

/** The event that is being tested. */
export interface CurrentEvent {
  readonly cpu: number;
  readonly pid: number;
  comm(): string;
}

export type Test = () => boolean;

/** Each gives undefined where the event lacks a field or an operation has no result. */
interface Operand {
  /** As the event shows it. An integer beyond 2^53 may be rounded. */
  value(): Numeric | string | undefined;
  number(): Numeric | undefined;
}

type CommonField = (event: CurrentEvent) => Field['read'];
const comm: CommonField = (event) => () => event.comm();
const cpu: CommonField = (event) => () => (event.cpu < 0 ? undefined : event.cpu);
const pid: CommonField = (event) => () => event.pid;

/** The fields that every event has. */
export const COMMON_FIELDS: ReadonlyMap<string, CommonField> = new Map(
  Object.entries({ COMM: comm, CPU: cpu, PID: pid, common_comm: comm, common_cpu: cpu, common_pid: pid }),
);

const ABSENT: Operand = { value: () => undefined, number: () => undefined };

const ORDERS: Record<Comparison, <Type extends Numeric | string>(left: Type, right: Type) => boolean> = {
  '==': (left, right) => left === right,
  '!=': (left, right) => left !== right,
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right,
};

function numberOrder(operator: Comparison): (left: Numeric, right: Numeric) => boolean {
  if (operator === '==') return sameNumber;
  return operator === '!=' ? (left, right) => !sameNumber(left, right) : ORDERS[operator];
}

function fieldOperand(mention: FieldName, { read, exact }: Field): Operand {
  const fromText = mention.name === 'prev_state' ? stateBits : numberFromText;
  const value = (): number | string | undefined => {
    const found = read();
    if (found === undefined) return undefined;
    mention.seen = true;
    return typeof found === 'object' ? found.join(',') : found;
  };
  const number = (): Numeric | undefined => {
    const found = value();
    if (found === undefined) return undefined;
    if (typeof found === 'number' && Math.abs(found) <= Number.MAX_SAFE_INTEGER) return found;
    const whole = exact();
    if (typeof whole === 'bigint') return narrowed(whole);
    return typeof found === 'string' ? fromText(found) : found;
  };
  return { value, number };
}

function textOf(operand: Operand): string | undefined {
  const value = operand.value();
  return value === undefined || typeof value === 'string' ? value : String(operand.number());
}

class ConditionCompiler {
  constructor(
    private readonly type: EventType,
    private readonly event: CurrentEvent,
  ) {}

  test(expression: Expression): Test {
    switch (expression.kind) {
      case 'all':
      case 'any': {
        const tests = expression.operands.map((operand) => this.test(operand));
        const decisive = expression.kind === 'any';
        return () => {
          for (let index = 0; index < tests.length; index++) if (tests[index]() === decisive) return decisive;
          return !decisive;
        };
      }
      case 'not': {
        const test = this.test(expression.operand);
        return () => !test();
      }
      case 'pattern': {
        const { test, negated } = expression;
        const subject = this.operand(expression.subject);
        return () => {
          const text = textOf(subject);
          return text !== undefined && test(text) !== negated;
        };
      }
      case 'comparison':
        return this.comparison(expression.operator, expression.left, expression.right);
      default: {
        const { number, value } = this.operand(expression);
        return () => Boolean(number() ?? value());
      }
    }
  }

  private comparison(operator: Comparison, leftSide: Expression, rightSide: Expression): Test {
    const [left, right] = [this.operand(leftSide), this.operand(rightSide)];
    const [numbers, texts] = [numberOrder(operator), ORDERS[operator]];
    const general = (): boolean => {
      const [a, b] = [left.value(), right.value()];
      if (a === undefined || b === undefined) return false;
      if (typeof a === 'string' && typeof b === 'string') return texts(a, b);
      const [x, y] = [left.number(), right.number()];
      return x === undefined || y === undefined ? operator === '!=' : numbers(x, y);
    };
    if (rightSide.kind !== 'number' || typeof rightSide.value !== 'number') return general;

    // The usual case. Against a safe integer, a field that was rounded still compares rightly.
    const [read, limit] = [left.value, rightSide.value];
    const unsignedTwin = limit < 0 && (operator === '==' || operator === '!=');
    const twin32 = asUnsigned32(limit);
    return () => {
      const value = read();
      if (typeof value !== 'number' || (unsignedTwin && (value === twin32 || value > Number.MAX_SAFE_INTEGER)))
        return general();
      return texts(value, limit);
    };
  }

  private operand(expression: Expression): Operand {
    switch (expression.kind) {
      case 'field': {
        const common = COMMON_FIELDS.get(expression.name)?.(this.event);
        const field = common ? { read: common, exact: () => undefined } : this.type.field(expression.name);
        return field ? fieldOperand(expression, field) : ABSENT;
      }
      case 'number':
        return { value: () => expression.value, number: () => expression.value };
      case 'text': {
        const number = numberFromText(expression.value);
        return { value: () => expression.value, number: () => number };
      }
      case 'arithmetic': {
        const [left, right] = [this.operand(expression.left).number, this.operand(expression.right).number];
        const apply = operation(expression.operator);
        const number = (): Numeric | undefined => {
          const [a, b] = [left(), right()];
          return a === undefined || b === undefined ? undefined : apply(a, b);
        };
        return { value: number, number };
      }
      default: {
        const test = this.test(expression);
        const number = (): number => (test() ? 1 : 0);
        return { value: number, number };
      }
    }
  }
}

export function compileCondition(condition: Expression, type: EventType, event: CurrentEvent): Test {
  return new ConditionCompiler(type, event).test(condition);
}
