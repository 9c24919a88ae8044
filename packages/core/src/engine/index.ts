// For chain packages and Quoin's own tools.
export type * from './chain.js'
export {
  assertNoErrors,
  closestName,
  codeFrame,
  type Diagnostic,
  diagnose,
  formatDiagnostic,
  Refusal,
  refuse,
} from './diagnostics.js'
export { type Checkpoint, Effects } from './effects.js'
export { EventLog } from './event-log.js'
export {
  baseName,
  type FileEntry,
  type Files,
  findFiles,
  joinPath,
  memoryFiles,
  parentPath,
  pathFromRoot,
} from './files.js'
export { Journal, type Version } from './journal.js'
export type * from './ledger.js'
export { checkDevnetOptions } from './options.js'
export { Halt, Meter, type Outcome } from './outcome.js'
export { routeFinder } from './routes.js'
export { matchAt, Source, type Span } from './source.js'
export { Cell, Log, Table } from './stores.js'
export { decodeText, MAX_FILE_BYTES, readSource } from './text.js'
export { type Frame, type Listener, type Outline, Tracer } from './tracer.js'
