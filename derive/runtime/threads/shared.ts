export function sharedVector(length: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(Float64Array.BYTES_PER_ELEMENT * length));
}

export function sharedIntegers(length: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT * length));
}

/**
 * A copy of plain data with its typed arrays in shared memory, so that a message to each worker need not copy them again.
 * An object that is reached twice stays one object, as it does in a message.
 */
export function inSharedMemory<Data>(data: Data): Data {
  const copies = new Map<object, object>();
  const newCopy = (value: object): object => {
    if (value instanceof Float64Array || value instanceof Int32Array) {
      const list = value instanceof Float64Array ? sharedVector(value.length) : sharedIntegers(value.length);
      list.set(value);
      return list;
    }
    if (Array.isArray(value)) return value.map(copyOf);
    return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, copyOf(part)]));
  };
  const copyOf = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value;
    if (!copies.has(value)) copies.set(value, newCopy(value));
    return copies.get(value);
  };
  return copyOf(data) as Data;
}
