/** Decides which tracer, if any, hears of what the code that is running now does. */
import { AsyncLocalStorage } from "node:async_hooks";
import type { Tracer } from "@isoframe/standard/terms/observers";
import { TRACING } from "@isoframe/standard/basics/tracing";

interface Scope {
  /** Absent once the scope has ended, and for the tracer's own work. */
  tracer: Tracer | undefined;
}

/** Lives under a global symbol, so all copies of isoframe share it, and only while it is needed. */
interface Scopes {
  readonly storage: AsyncLocalStorage<Scope>;
  open: number;
  /** For all code outside any scope. */
  outermost?: Tracer;
  current(): Tracer | undefined;
}

const host = globalThis as { [TRACING]?: Scopes };

function openScopes(): Scopes {
  const scopes = (host[TRACING] ??= {
    storage: new AsyncLocalStorage(),
    open: 0,
    current() {
      const scope = this.storage.getStore();
      return scope === undefined ? this.outermost : scope.tracer;
    },
  });
  scopes.open++;
  return scopes;
}

/** Runs `action`, and whatever it awaits, under `tracer` alone. */
export async function traced<Result>(
  tracer: Tracer | undefined,
  action: () => Result,
): Promise<Awaited<Result>> {
  const scopes = openScopes();
  const scope: Scope = { tracer };
  try {
    return await scopes.storage.run(scope, action);
  } finally {
    scope.tracer = undefined;
    if (--scopes.open === 0) {
      // While a storage is enabled, every promise of the process pays for it.
      scopes.storage.disable();
      delete host[TRACING];
    }
  }
}

export function traceProcess(tracer: Tracer): void {
  openScopes().outermost = tracer;
}
