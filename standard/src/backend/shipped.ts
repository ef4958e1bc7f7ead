/** Tells the backends that come with isoframe from others of the same name, and from their copies. */
const shipped = new WeakSet<object>();

export function asShipped<Backend extends object>(backend: Backend): Backend {
  shipped.add(backend);
  return backend;
}

export function isShipped(backend: object): boolean {
  return shipped.has(backend);
}
