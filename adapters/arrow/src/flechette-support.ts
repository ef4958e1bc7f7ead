/** What `standard` loads on demand, as `#flechette`. */
export { tableToFlechette } from "./flechette-table.ts";
export { tableFromIpc } from "./read-ipc.ts";
