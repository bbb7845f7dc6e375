// A figure of the method that affects the answer, with how it was set.

export interface Parameter<Value> {
  readonly value: Value;
  /** The values that make sense. A table has none. */
  readonly range?: readonly [least: number, most: number];
  readonly origin: string;
}

/** So that a parameter's type is `number`, and not its default. */
type Widened<Value> = Value extends number ? number : Value;

export const setBy =
  (origin: string) =>
  <Value>(value: Value, range?: Parameter<Value>['range']): Parameter<Widened<Value>> => ({
    value: value as Widened<Value>,
    range,
    origin,
  });

export const judged = setBy('By judgement. No measurement of it is on record.');

/** Temperatures, each with the largest size of the moves at it. */
export type Cooling = readonly (readonly [temperature: number, size: number])[];
