import { type Diagnostic, type Files, readSource, Source } from '@quoin/core/engine'
import type { Epoch } from '@quoin/serialization/clarity/internal'
import type { ClarityVersion } from '../language/versions.js'

/** A contract's source, with the id and the rules that it is deployed with. */
export interface Unit {
  readonly id: string
  readonly source: Source
  readonly version: ClarityVersion
  readonly epoch: Epoch
  /** `own` is the project's to deploy. The others are already on the network. */
  readonly role: 'own' | 'requirement' | 'boot'
  /** No file states its version, so it gets one that fits. */
  readonly versionIsGuess?: boolean
}

/** The deployer of a project that names none: the first account of Clarinet's template. */
export const DEFAULT_DEPLOYER = 'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM'

/** Reads a contract as it will be deployed. The chain refuses CRLF, which a checkout on Windows adds, so that is undone. */
export function readClarity(files: Files, path: string): Source | Diagnostic {
  const source = readSource(files, path)
  return source instanceof Source ? new Source(path, source.text.replaceAll('\r\n', '\n')) : source
}
