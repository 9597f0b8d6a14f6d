import type { CsvRow } from "../rows/csv_row.ts";
import type { TypeName, Values } from "./column_type.ts";

/**
 * `Options`, except that a name which `Allowed` lacks does not compile.
 *
 * @internal
 */
export type Known<Options, Allowed> =
  & Options
  & NoInfer<Allowed & { [Name in Exclude<keyof Options, keyof Allowed>]: never }>;

/**
 * The value of an option, or `undefined` where it may be left out.
 *
 * @internal
 */
export type OptionOf<Options, Name extends string> = Options extends unknown
  ? Name extends keyof Options ? Options[Name] : undefined
  : never;

/**
 * The value of an option that is surely there.
 *
 * @internal
 */
export type Given<Options, Name extends string> = Options extends Record<Name, infer Value> ? Value
  : never;

/**
 * What `emptyValue`, `nullValues` and their like add to every column.
 *
 * @internal
 */
export type Absent<Options> =
  | ("emptyValue" extends keyof Options ? OptionOf<Options, "emptyValue"> : never)
  | ([Extract<Given<Options, "backslashes">, true | string>] extends [never] ? never : null)
  | ("null" extends Given<Options, "onInvalid">
    ? OptionOf<Options, "types"> extends object ? never : null
    : never)
  | (OptionOf<Options, "nullValues"> extends undefined ? never : null)
  | (OptionOf<Options, "nullValue"> extends "" | undefined ? never
    : OptionOf<Options, "types"> extends false | undefined ? never
    : null);

/**
 * The values of one entry of `types`.
 *
 * @internal
 */
export type ValueOf<Type> = Type extends "string" ? string
  : Type extends TypeName ? Values[Type] | null
  : Type extends (text: string) => infer Value ? Value | null
  : Type extends { type: infer Name } ? ValueOf<Name>
  : string;

/**
 * What a cell of a type is in the end. One that is `required` is `null` only by `onInvalid`.
 *
 * @internal
 */
export type CellOfType<Type, Options> = Type extends { required: true } ? Finished<
    | Exclude<ValueOf<Type>, null>
    | Kept<Options>
    | ("null" extends Given<Options, "onInvalid"> ? null : never),
    Pick<Options, Extract<keyof Options, "transform" | "decoderTransform">>
  >
  : Finished<ValueOf<Type> | Kept<Options>, Options>;

/**
 * The text of a cell that an import is told to keep.
 *
 * @internal
 */
export type Kept<Options> = "keep" extends Given<Options, "onInvalid"> ? string : never;

/**
 * A cell that `otherTypes` gives.
 *
 * @internal
 */
export type CellOfOther<Other, Options> = Other extends
  boolean | "cells" | "columns" | "auto" | undefined ? Finished<AnyValueOf<Other>, Options>
  : CellOfType<Other, Options>;

/**
 * The values that a setting of `types` gives, in any column.
 *
 * @internal
 */
export type AnyValueOf<Types> = Types extends true | "cells" ? string | number | boolean
  : Types extends "columns" | "auto" ? string | number | bigint | boolean | Date | null
  : Types extends readonly (infer Type)[] ? string | ValueOf<Type>
  : Types extends object ? string | ValueOf<Types[keyof Types]>
  : string;

/**
 * A value after `transform`, `emptyValue` and `nullValues`.
 *
 * @internal
 */
export type Finished<
  Value,
  Options,
  Transform = OptionOf<
    Options,
    [Given<Options, "decoderTransform">] extends [never] ? "transform" : "decoderTransform"
  >,
> = Transform extends (...args: never[]) => infer Result ? Result : Value | Absent<Options>;

/**
 * Any cell that these options give.
 *
 * @internal
 */
export type CellOf<Options, Other = Given<Options, "otherTypes">> = [Other] extends [never]
  ? Finished<AnyValueOf<OptionOf<Options, "types">>, Options>
  : CellOfOther<Other, Options> | CellOfType<EntryOf<Given<Options, "types">>, Options>;

/**
 * Any entry of `types`.
 *
 * @internal
 */
export type EntryOf<Types> = Types extends readonly (infer Type)[] ? Type
  : Types extends object ? Types[keyof Types]
  : never;

/**
 * The entries of `types` that name a column.
 *
 * @internal
 */
export type NamedTypes<Options, Types = OptionOf<Options, "types">> = [Types] extends
  [readonly unknown[]] ? Record<never, never>
  : [Types] extends [object] ? {
      -readonly [Name in keyof Types as string extends Name ? never : Exclude<Name, number>]:
        CellOfType<Types[Name], Options>;
    }
  : Record<never, never>;

/**
 * A cell of a column that `types` does not name.
 *
 * @internal
 */
export type OtherCell<Options, Types = OptionOf<Options, "types">> =
  [keyof NamedTypes<Options>] extends [never] ? CellOf<Options>
    : [Extract<keyof Types, number>] extends [never]
      ? CellOfOther<OptionOf<Options, "otherTypes">, Options>
    : CellOf<Options>;

/**
 * A record's values, of which those may be missing that `Types` calls optional.
 *
 * @internal
 */
export type WithOptional<
  Named,
  Types,
  Optional extends PropertyKey = {
    [Name in keyof Types]-?: true extends Given<Types[Name], "optional"> ? Name : never;
  }[keyof Types],
> = [Optional] extends [never] ? Named
  : Omit<Named, Optional> & Partial<Pick<Named, Optional & keyof Named>>;

/**
 * Whether `types` describes the whole record. Text is the default, so a caller who lists a column
 * of text is listing them all, unless `otherTypes` speaks of more.
 *
 * @internal
 */
export type NamesAll<Options, Types = OptionOf<Options, "types">> = [
  OptionOf<Options, "otherTypes">,
  Extract<keyof Types, number>,
] extends [undefined, never]
  ? [Extract<EntryOf<Types>, "string" | { type: "string" }>] extends [never] ? false : true
  : false;

/**
 * A record with the columns that `types` names, and any others that the file may have.
 *
 * @internal
 */
export type TypedRecord<
  Options,
  Named = WithOptional<NamedTypes<Options>, OptionOf<Options, "types">>,
> = OptionOf<Options, "table"> extends "all"
  ? Partial<NamedTypes<Options>> & Record<string, OtherCell<Options>>
  : NamesAll<Options> extends true ? Named
  : Named & Record<string, OtherCell<Options>>;

/**
 * A record with these names, typed by these options.
 *
 * @internal
 */
export type RecordOf<Names extends string, Options> = string extends Names
  ? [keyof NamedTypes<Options>] extends [never] ? Record<string, CellOf<Options>>
  : TypedRecord<Options>
  : {
    [Name in Names]: Name extends keyof NamedTypes<Options> ? NamedTypes<Options>[Name]
      : OtherCell<Options>;
  };

/** A `CsvRow` that also has its cells as properties. */
export type IndexedRow<Cell, Named = Record<string, Cell>> = CsvRow<Cell> & Named;

/**
 * The names that a `CsvRow` answers to.
 *
 * @internal
 */
export type IndexedName<Row> = Exclude<keyof Row & string, keyof CsvRow>;

/**
 * What `inferTypes` makes of a row.
 *
 * @internal
 */
export type TypedRow<Row, Options> = Row extends CsvRow<unknown>
  ? IndexedRow<CellOf<Options>, RecordOf<IndexedName<Row>, Options>>
  : Row extends readonly (infer Cell)[] ? (CellOf<Options> | Exclude<Cell, string>)[]
  : [Row[keyof Row]] extends [string] ? RecordOf<keyof Row & string, Options>
  : {
    [Name in keyof Row]: Row[Name] extends string
      ? Name extends keyof NamedTypes<Options> ? NamedTypes<Options>[Name] : OtherCell<Options>
      : Row[Name] | (string extends Row[Name] ? CellOf<Options> : never);
  };

/**
 * Names as `rename` leaves them. Those of a function could be any.
 *
 * @internal
 */
export type Renamed<Name, Rename> = Rename extends undefined ? Name
  : Rename extends (...args: never[]) => unknown ? string
  : string extends Name | keyof Rename ? string
  : Name extends keyof Rename ? Rename[Name]
  : Name;

/**
 * The name of a column that `select` gives by its name or its position.
 *
 * @internal
 */
export type SelectedName<Entry, Header, Rename> = Entry extends string ? Entry
  : Header extends readonly string[] ? Renamed<Header[Entry & number], Rename>
  : string;

/**
 * The names that records are known to have, or `string` if only the file can tell. Without
 * `select`, every position is selected.
 *
 * @internal
 */
export type NamesOf<Options, Select = OptionOf<Options, "select">> =
  & string
  & SelectedName<
    Select extends readonly (infer Entry)[] ? Entry : number,
    OptionOf<Options, "header">,
    OptionOf<Options, "rename">
  >;

/**
 * A record, or with `indexed` a `CsvRow` that also answers to the record's names.
 *
 * @internal
 */
export type NamedRow<Cell, Named, Indexed> = Indexed extends true ? IndexedRow<Cell, Named> : Named;

/**
 * The values of `header` with which a reading succeeds. Names in `types` need a header, so where it
 * may be either, as from `sniff`, only `true` gives rows.
 *
 * @internal
 */
export type HeaderOf<Options, Header = OptionOf<Options, "header">> = true extends Header
  ? [keyof NamedTypes<Options>] extends [never] ? Header : true
  : Header;

/** What reading with these options gives for each row: an array, a record or a `CsvRow`. */
export type RowOf<Options, Header = HeaderOf<Options>> = Header extends false | undefined
  ? CellOf<Options>[]
  : NamedRow<CellOf<Options>, RecordOf<NamesOf<Options>, Options>, OptionOf<Options, "indexed">>;
