/** Gives one column's value. `model` is the object whose `toJSON` gave the record, if one did. */
export type Getter = (record: object, model: object | undefined) => unknown;

/** Reads a key, or else a path such as `buyer.name` or `items[0].sku`. A key that exists comes first. */
export function getterOf(path: string): (record: unknown) => unknown {
  const [, head, rest] = /^(.+?)[.[](.*)$/s.exec(path) ?? [];
  const getRest = head === undefined ? undefined : getterOf(rest!.replace(/^(\d+)]/, "$1"));
  // Read back from an object, a key is the engine's own copy, which it looks up fastest.
  const [key, first] = [path, head ?? ""].map((name) => Object.keys({ [name]: 0 })[0]!);
  const mayBeInherited = key! in Object.prototype || first! in Object.prototype;
  const read = mayBeInherited ? ownValue : (record: object, name: string) => record[name as never];
  return (record) => {
    if (typeof record !== "object" || record === null) return undefined;
    return !getRest || key! in record ? read(record, key!) : getRest(read(record, first!));
  };
}

/** A getter of the record's class counts, but not what every object inherits. */
function ownValue(record: object, key: string): unknown {
  return key in Object.prototype && !Object.hasOwn(record, key) ? undefined : record[key as never];
}

/** A column that the caller has named may be one that `toJSON` leaves out. */
export function columnGetter(path: string): Getter {
  const get = getterOf(path);
  return (record, model) => {
    const value = get(record);
    return value === undefined ? get(model) : value;
  };
}
