// AssemblyScript: what stands for `Heap` and for the typed arrays when the kernels are compiled, and the module's exports.
// An array is a bare address, so no access is checked. compile.ts puts this after the kernels, in one scope.

type Integer = i32;

namespace Math {
  @inline export function min<T>(a: T, b: T): T { return least<T>(a, b); }
  @inline export function max<T>(a: T, b: T): T { return greatest<T>(a, b); }
  @inline export function abs(a: f64): f64 { return f64.abs(a); }
  @inline export function sqrt(a: f64): f64 { return f64.sqrt(a); }
}
@inline function least<T>(a: T, b: T): T { return min<T>(a, b); }
@inline function greatest<T>(a: T, b: T): T { return max<T>(a, b); }

@unmanaged class Float64Array {
  @inline @operator("[]") get(i: i32): f64 { return load<f64>(changetype<usize>(this) + (i << 3)); }
  @inline @operator("[]=") set(i: i32, value: f64): void { store<f64>(changetype<usize>(this) + (i << 3), value); }
  /** Only with zero. */
  @inline fill(zero: u8, first: i32, end: i32): void { memory.fill(changetype<usize>(this) + (first << 3), zero, (end - first) << 3); }
}

@unmanaged class Int32Array {
  @inline @operator("[]") get(i: i32): i32 { return load<i32>(changetype<usize>(this) + (i << 2)); }
  @inline @operator("[]=") set(i: i32, value: i32): void { store<i32>(changetype<usize>(this) + (i << 2), value); }
  /** Only with 0 or −1, whose bytes are all alike. */
  @inline fill(value: i32, first: i32, end: i32): void { memory.fill(changetype<usize>(this) + (first << 2), <u8>value, (end - first) << 2); }
}

@external("env", "onProgress") declare function onProgress(): void;
// compile.ts puts the functions of products.ts in place of these two imports.
@external("products", "real") declare function realProduct(c: i32, a: i32, b: i32, rows: i32, columns: i32, depth: i32, stride: i32): void;
@external("products", "complex") declare function complexProduct(c: i32, a: i32, b: i32, rows: i32, columns: i32, depth: i32, stride: i32): void;

const FIRST_PLACE = KERNEL_OBJECT_BYTES >> 3;
let heapWidth = 1;

@unmanaged class KernelHeap {
  @inline get width(): i32 { return heapWidth; }
  @inline get values(): Float64Array { return changetype<Float64Array>(KERNEL_OBJECT_BYTES); }
  @inline get integers(): Int32Array { return changetype<Int32Array>(KERNEL_OBJECT_BYTES); }
  @inline doublesAt(place: i32, count: i32): Float64Array { return changetype<Float64Array>((FIRST_PLACE + place) << 3); }
  @inline integersAt(place: i32, count: i32): Int32Array { return changetype<Int32Array>((FIRST_PLACE + place) << 3); }
  @inline onProgress(): void { onProgress(); }
  @inline subtractProduct(c: i32, a: i32, b: i32, rows: i32, columns: i32, depth: i32, stride: i32): void {
    if (heapWidth === 1) realProduct(FIRST_PLACE + c, FIRST_PLACE + a, FIRST_PLACE + b, rows, columns, depth, stride);
    else complexProduct(FIRST_PLACE + c, FIRST_PLACE + a, FIRST_PLACE + b, rows, columns, depth, stride);
  }
}

const theHeap = changetype<KernelHeap>(0);
let opened = changetype<KernelLu>(0);

export function openPanels(width: i32, size: i32, lower: i32, upper: i32, origin: i32, stride: i32): void {
  heapWidth = width;
  opened = new PanelLu(theHeap, size, lower, upper, origin, stride);
}

export function openFronts(width: i32, size: i32, fronts: i32, members: i32, entries: i32, heapEnd: i32): void {
  heapWidth = width;
  opened = new Multifrontal(theHeap, new FrontLists(theHeap, size, fronts, members, entries), heapEnd);
}

export function plan(size: i32, entries: i32, memberRoom: i32): bool {
  return new FrontPlanner(theHeap, size, entries, memberRoom).plan();
}

export function subtractProduct(c: i32, a: i32, b: i32, rows: i32, columns: i32, depth: i32, stride: i32): void {
  theHeap.subtractProduct(c, a, b, rows, columns, depth, stride);
}

export function factor(): i32 { return opened.factor(); }
export function solve(): void { opened.solve(); }
export function leastPivot(): f64 { return opened.leastPivot(); }
