import { decodeText, type Files, joinPath, type OutputFile, Source } from '@quoin/core/engine'
import { EPOCHS, type Epoch, LATEST_EPOCH } from '@quoin/serialization/clarity/internal'
import { epochName } from '../language/interface.js'
import { type ClarityVersion, clarityVersions, defaultVersion } from '../language/versions.js'
import { BOOT_ADDRESSES, isBoot, nameIn } from './ids.js'
import { readClarity, type Unit } from './unit.js'

/** The epoch in which each boot contract appeared. Its version is that epoch's newest. */
const BOOT_EPOCHS: readonly (readonly [RegExp, Epoch])[] = [
  [/^(pox|bns|lockup|costs|cost-voting|genesis)$/, 2],
  [/^costs-2$/, 2.05],
  [/^(pox-2|costs-3)$/, 2.1],
  [/^pox-3$/, 2.4],
  [/^(pox-4|signers.*)$/, 2.5],
  [/^sip-031$/, 3.2],
  [/^costs-4$/, 3.3],
]

const stemOf = (folder: string, id: string) => joinPath(folder, 'requirements', id)

/** The two fields of Clarinet's metadata file. It is searched rather than parsed, so a damaged one counts as absent. */
function statedRules(files: Files, path: string): { epoch: Epoch | undefined; version: ClarityVersion | undefined } {
  const { text } = decodeText(files.read(path) ?? new Uint8Array())
  return {
    epoch: EPOCHS.find((epoch) => text.includes(`"${epochName(epoch)}"`)),
    version: clarityVersions.find((version) => text.includes(`"Clarity${version}"`)),
  }
}

/**
 * A contract from the first cache that has it. The layout is Clarinet's: `requirements/<id>.clar`, with its epoch and
 * version in `<id>.json`. A boot contract of one network stands in for that of the other.
 */
export function cachedContract(files: Files, folders: readonly string[], id: string): Unit | undefined {
  const boot = isBoot(id)
  const spellings = boot ? [id, ...BOOT_ADDRESSES.map((address) => `${address}.${nameIn(id)}`)] : [id]
  for (const stem of spellings.flatMap((spelling) => folders.map((folder) => stemOf(folder, spelling)))) {
    const source = readClarity(files, `${stem}.clar`)
    if (!(source instanceof Source)) continue
    const stated = statedRules(files, `${stem}.json`)
    const known = stated.epoch ?? (boot ? BOOT_EPOCHS.find(([name]) => name.test(nameIn(id)))?.[1] : undefined)
    // A contract that is on the network may use `at-block`, which this epoch is the last to accept.
    const epoch = known ?? (source.text.includes('(at-block') ? 3.3 : LATEST_EPOCH)
    const version = stated.version ?? defaultVersion(epoch)
    return {
      id,
      source,
      version,
      epoch,
      role: boot ? 'boot' : 'requirement',
      versionIsGuess: !stated.version && !known,
    }
  }
  return undefined
}

/** The files that put a contract in the cache at `folder`. */
export function cacheEntry(folder: string, { id, source, version, epoch }: Omit<Unit, 'role'>): OutputFile[] {
  const metadata = { epoch: epochName(epoch), clarity_version: `Clarity${version}` }
  return [
    { path: `${stemOf(folder, id)}.json`, content: `${JSON.stringify(metadata, null, 2)}\n` },
    { path: `${stemOf(folder, id)}.clar`, content: source.text },
  ]
}
