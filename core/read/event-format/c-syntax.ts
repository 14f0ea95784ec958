/** The part of C that print formats use, after the preprocessor. A type is its words and stars. */
export type Expression =
  | { kind: 'number'; text: string }
  | { kind: 'string'; text: string }
  | { kind: 'name'; name: string }
  | { kind: 'field'; name: string }
  | { kind: 'unary'; operator: string; operand: Expression }
  | { kind: 'binary'; operator: string; left: Expression; right: Expression }
  | { kind: 'choice'; test: Expression; yes: Expression; no: Expression }
  | { kind: 'cast'; type: string[]; operand: Expression }
  | { kind: 'sizeof'; operand: Expression | string[] }
  | { kind: 'index'; array: Expression; index: Expression }
  | { kind: 'member'; object: Expression; name: string }
  | { kind: 'call'; name: string; values: Expression[] }
  /** `{ 1, "name" }` */
  | { kind: 'list'; items: Expression[] }
  /** `({ int a = 1; a; })`, which macros such as `min` expand to. */
  | { kind: 'block'; body: Statement[] };

export type Statement =
  | { kind: 'expression'; value: Expression }
  /** With a type it declares the variable. An empty type is that of the value. */
  | { kind: 'assign'; name: string; type?: string[]; value?: Expression }
  | { kind: 'if'; test: Expression; yes: Statement[]; no: Statement[] }
  | { kind: 'switch'; value: Expression; body: Statement[] }
  /** `default` has no value. */
  | { kind: 'case'; value?: Expression }
  | { kind: 'break' };
