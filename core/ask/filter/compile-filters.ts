import type { EventType } from '../../read/events/reader';
import { compileCondition, type CurrentEvent, type Test } from './compile-condition';
import { systemOf } from './kernel-systems';
import type { Filter, Selector } from './syntax';

/** An event type's names. */
export interface Named {
  name: string;
  system?: string | undefined;
}

export function selectorMatches(selector: Selector, { name, system = systemOf(name) }: Named): boolean {
  // trace-cmd knows a marker as ftrace/print.
  return selector.matches(system, name) || (name === 'tracing_mark_write' && selector.matches('ftrace', 'print'));
}

export function selects({ selectors }: Filter, type: Named): boolean {
  return selectors.length === 0 || selectors.some((selector) => selectorMatches(selector, type));
}

/** Decides the union of the filters for one type: true or false for all of its events, or else a test for each. */
export function compileFilters(filters: readonly Filter[], type: EventType, event: CurrentEvent): Test | boolean {
  const conditions = filters.filter((filter) => selects(filter, type)).map((filter) => filter.condition);
  if (conditions.length === 0) return false;
  const operands = conditions.filter((condition) => condition !== undefined);
  if (operands.length < conditions.length) return true;
  return compileCondition(operands.length === 1 ? operands[0] : { kind: 'any', operands }, type, event);
}
