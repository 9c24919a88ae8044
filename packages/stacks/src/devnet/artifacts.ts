import { type Artifact, isRecord } from '@quoin/core/adapter'
import { Source } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import { EPOCHS, type Epoch } from '@quoin/serialization/clarity/internal'
import { type ClarityVersion, firstEpochOf, isClarityVersion } from '../language/versions.js'
import type { Publication } from '../ledger/chainstate.js'
import { epochOf } from '../project/manifest.js'

/**
 * An artifact's code, to be checked by the rules of the epoch that its project states, as if deployed back then.
 * That epoch is moved no further than it takes for the version to exist, and for the devnet to have reached it.
 */
export function publicationOf({ abi, code }: Artifact, id: string, now: Epoch, asked?: number): Publication {
  const {
    format,
    source,
    version: stated,
    epoch: statedEpoch,
    file,
  }: Readonly<Record<string, unknown>> = isRecord(code) ? code : {}
  const version: ClarityVersion | undefined = [asked, stated].find(isClarityVersion)
  const written = epochOf(statedEpoch)
  if (format !== 1 || typeof source !== 'string' || typeof file !== 'string' || !version || !written) {
    const message = `The artifact of ${abi.name} is not in the format of this version of Quoin: generate it again`
    throw new QuoinError('INVALID_ARTIFACT', message, { contract: abi.name })
  }
  const epoch = EPOCHS.find((each) => each >= Math.min(now, Math.max(written, firstEpochOf[version]))) ?? now
  return { id, source: new Source(file, source), version, epoch }
}
