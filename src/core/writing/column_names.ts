// The names that a writer's `columns` may have, for the compiler.

/**
 * The keys of an object, as text.
 *
 * @internal
 */
export type KeyOf<Value> = Value extends object ? `${keyof Value & (string | number)}` : never;

/**
 * What a value has under a key, which may spell a number.
 *
 * @internal
 */
export type ValueAt<Value, Key> = Value extends unknown
  ? Value[Key extends keyof Value ? Key : Key extends `${number}` ? keyof Value & number : never]
  : never;

/**
 * What a row's columns are read from: the row, and what its `toJSON` gives. It is `unknown` where
 * any name goes: for an array, whose `columns` are headings, and where no key is known.
 *
 * @internal
 */
export type Written<
  Row,
  Both = Row | (Row extends { toJSON(...args: never[]): infer Plain } ? Plain : never),
> = [Row] extends [never] ? unknown
  : Both extends readonly unknown[] ? unknown
  : [keyof Both & (string | number)] extends [never] ? unknown
  : Both;

/**
 * The path if the value has it, and else the keys at the step that is wrong. Only this one path is
 * followed: a type that holds itself has so many that listing them takes the compiler minutes.
 *
 * @internal
 */
export type PathIn<Value, Path, Key extends string = KeyOf<Value>> = unknown extends Value ? Path
  : string extends Path ? Path
  : Path extends Key | `${Key}[${string}` ? Path
  : Path extends `${infer Head extends Key}.${infer Rest}`
    ? `${Head}.${string & PathIn<ValueAt<Value, Head>, Rest>}`
  : Key;

/**
 * The names that a variable of options may hold. Only the first step of a path is checked there.
 *
 * @internal
 */
export type ColumnName<Row, Value = Written<Row>> = unknown extends Value ? string
  : `${KeyOf<Value>}${"" | `.${string}` | `[${string}`}`;

/**
 * An entry of `columns`, unless it names what the row surely lacks.
 *
 * @internal
 */
export type KnownColumn<Column, Row> = Column extends string ? PathIn<Written<Row>, Column>
  : Column extends { value: infer Path extends string }
    ? Omit<Column, "value"> & { value: PathIn<Written<Row>, Path> }
  : Column;

/**
 * Options whose `columns` do not compile with a misspelt name. `Key` is for a generic row, in which
 * no path can be followed.
 *
 * @internal
 */
export type WithColumns<Options, Row, Column, Key = keyof Row & string> = Options & {
  columns?:
    | (readonly Column[] & NoInfer<readonly (KnownColumn<Column, Row> | Key | { value: Key })[]>)
    | undefined;
};
