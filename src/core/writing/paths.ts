/** Gives one column's value. `model` is the object whose `toJSON` gave the record, if one did. */
export type Getter = (record: object, model: object | undefined) => unknown;

/** Reads a key, or else a path such as `buyer.name` or `items[0].sku`. A key that exists comes first. */
export function getterOf(path: string): (record: unknown) => unknown {
  const [head, rest] = stepsOf(path);
  const getRest = head === undefined ? undefined : getterOf(rest!);
  // Read back from an object, a key is the engine's own copy, which it looks up fastest.
  const [key, first] = [path, head ?? ""].map((name) => Object.keys({ [name]: 0 })[0]!);
  const mayBeInherited = (first || key!) in Object.prototype;
  return (record) => {
    if (typeof record !== "object" || record === null) return undefined;
    // No class has a getter with a point in its name, and own keys are the quicker to ask for.
    const isKey = !getRest || Object.hasOwn(record, key!);
    const name = isKey ? key! : first!;
    // A getter of the record's class counts, but not what every object inherits.
    const value = mayBeInherited && !Object.hasOwn(record, name)
      ? undefined
      : record[name as never];
    return isKey ? value : getRest(value);
  };
}

/** A column that the caller has named may be one that `toJSON` leaves out. */
export function columnGetter(path: string): Getter {
  const get = getterOf(path);
  return (record, model) => {
    const value = get(record);
    return value === undefined ? get(model) : value;
  };
}

/** A path's first key and the rest of it, unless it is one key. */
function stepsOf(path: string): [head?: string, rest?: string] {
  const [, head, rest] = /^(.+?)[.[](.*)$/s.exec(path) ?? [];
  return head === undefined ? [] : [head, rest!.replace(/^(\d+)]/, "$1")];
}

/** Whether a path leads to an object that has no such key. A `null` or a short list on the way says nothing. */
export function lacksPath(value: unknown, path: string): boolean {
  if (typeof value !== "object" || value === null || path in value) return false;
  const [head, rest] = stepsOf(path);
  if (head !== undefined && head in value) return lacksPath(value[head as never], rest!);
  return !Array.isArray(value);
}
