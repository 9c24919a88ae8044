import type { HttpOptions, Json } from '@quoin/core/adapter'
import {
  type Diagnostic,
  type Files,
  type Host,
  joinPath,
  memoryFiles,
  type OutputFile,
  type Project,
  Source,
} from '@quoin/core/engine'
import { QuoinError, quote } from '@quoin/serialization'
import { EPOCHS } from '@quoin/serialization/clarity/internal'
import { createApi } from '../client/network/api.js'
import { networkOf } from '../client/network/node.js'
import { abiFromInterface } from '../language/abi/from-interface.js'
import { epochName } from '../language/interface.js'
import { clarityVersions } from '../language/versions.js'
import { ProjectChecker } from '../project/check.js'
import { addressIn, BOOT_ADDRESSES, contractIdOf, isBoot, nameIn } from '../project/ids.js'
import { cachedContract, cacheEntry, loadProject, type Unit } from '../project/index.js'
import { networks } from './networks.js'
import { settingsOf } from './setup.js'

/** Finds a deployed contract, with its interface where the origin has that. */
type Origin = (id: string) => Promise<(Unit & { readonly native?: Json }) | undefined>

/** The most contracts that one fetch follows. */
const MAX_CONTRACTS = 500

function nodeOrigin(options: HttpOptions): Origin {
  const api = createApi(options)
  return async (id) => {
    // A node has the boot contracts at its own network's address only.
    const address = isBoot(id) ? BOOT_ADDRESSES[(await networkOf(api)).mainnet ? 0 : 1] : addressIn(id)
    const path = `${address}/${encodeURIComponent(nameIn(id))}`
    const found = await api.find<{ source: unknown }>(`/v2/contracts/source/${path}?proof=0`, 'source', undefined)
    if (!found) return undefined
    type Interface = { functions: Json; epoch?: string; clarity_version?: string }
    const native = await api.get<Interface>(`/v2/contracts/interface/${path}`, 'functions', undefined)
    const epoch = EPOCHS.find((each) => epochName(each) === native.epoch)
    const version = clarityVersions.find((each) => `Clarity${each}` === native.clarity_version)
    if (typeof found.source !== 'string' || !epoch || !version) {
      throw new QuoinError('INVALID_RESPONSE', `The node gives no source, or no known epoch and version, for ${id}`, {
        body: native,
      })
    }
    return {
      id,
      source: new Source(`${id}.clar`, found.source),
      version,
      epoch,
      role: isBoot(id) ? 'boot' : 'requirement',
      native,
    }
  }
}

/** stacks-core keeps the first three PoX contracts without the constants of their network. */
function readBootFile(files: Files, folder: string, id: string): Uint8Array | undefined {
  const body = files.read(joinPath(folder, `${nameIn(id)}.clar`))
  const network = addressIn(id) === BOOT_ADDRESSES[0] ? 'mainnet' : 'testnet'
  const constants = /^pox(-[23])?$/.test(nameIn(id)) ? files.read(joinPath(folder, `pox-${network}.clar`)) : undefined
  return body && constants ? Uint8Array.from([...constants, 0x0a, ...body]) : body
}

/** A folder holds `ADDRESS.name.clar` or `ADDRESS/name.clar`, and boot contracts also as `name.clar`. */
function folderOrigin(files: Files | undefined, folder: string): Origin {
  if (!files?.list(folder)) {
    throw new QuoinError('INVALID_OPTION', `${quote(folder)} is neither an http(s) URL nor a folder`, { option: 'url' })
  }
  const asCache: Files = {
    list: () => undefined,
    read(path) {
      const file = path.slice('requirements/'.length)
      const id = file.replace(/\.\w+$/, '')
      const found = files.read(joinPath(folder, file)) ?? files.read(joinPath(folder, file.replace('.', '/')))
      return found ?? (isBoot(id) && file.endsWith('.clar') ? readBootFile(files, folder, id) : undefined)
    },
  }
  return async (id) => cachedContract(asCache, ['.'], id)
}

/** The public API of the network that an address belongs to. */
function publicOrigin(options: Partial<HttpOptions>): Origin {
  const mainnet = nodeOrigin({ ...options, ...networks.mainnet })
  const testnet = nodeOrigin({ ...options, ...networks.testnet })
  return (id) => (/^S[PM]/.test(id) ? mainnet : testnet)(id)
}

/** Some contracts, and all that checking them turns out to need. Those that `cached` finds are not fetched. */
async function fetchClosure(
  origin: Origin,
  ids: readonly string[],
  cached: (id: string) => Unit | undefined,
): Promise<Unit[]> {
  const fetched = new Map<string, Unit>()
  for (let wanted = ids; ; ) {
    if (fetched.size + wanted.length > MAX_CONTRACTS) {
      throw new QuoinError('TOO_MANY_CONTRACTS', `${ids.join(', ')} need over ${MAX_CONTRACTS} other contracts`, {
        ids,
      })
    }
    for (const id of wanted) {
      const unit = await origin(id)
      if (!unit) throw new QuoinError('CONTRACT_NOT_FOUND', `There is no contract ${id} to fetch`, { address: id })
      fetched.set(id, unit)
    }
    const checker = new ProjectChecker({ units: [...fetched.values()], unreadable: [], find: cached }, [])
    for (const id of fetched.keys()) checker.check(id)
    wanted = [...checker.missing]
    // Where no file stated a version, the one that passed is recorded.
    if (wanted.length === 0) return Array.from(fetched, ([id, unit]) => checker.checked.get(id) ?? unit)
  }
}

/**
 * The cache files for some contracts and what they need, from a node or from the local folder that `url` names.
 * Boot contracts go to the user's cache, and the rest to the project's.
 */
export async function fetchIntoCache(
  ids: readonly string[],
  projectCache: string,
  { files, cache = projectCache, url, ...http }: Partial<HttpOptions> & Host,
): Promise<OutputFile[]> {
  const isNode = url !== undefined && /^https?:/i.test(url)
  const origin =
    url === undefined ? publicOrigin(http) : isNode ? nodeOrigin({ ...http, url }) : folderOrigin(files, url)
  const units = await fetchClosure(origin, ids, (id) => files && cachedContract(files, [projectCache, cache], id))
  return units.flatMap((unit) => cacheEntry(unit.role === 'boot' ? cache : projectCache, unit))
}

export function fetchRequirements(project: Project, options: Partial<HttpOptions> & Host): Promise<OutputFile[]> {
  return fetchIntoCache(project.missing ?? [], settingsOf(project)?.cache ?? joinPath(project.root, '.cache'), options)
}

/** A deployed contract's ABI, from its source, which names events and errors, or failing that from its interface. */
export async function fetchContract(text: string, options: HttpOptions): Promise<Project> {
  const id = contractIdOf(text)
  if (id === undefined)
    throw new QuoinError('INVALID_ADDRESS', `${quote(text)} is not a contract's id: ADDRESS.name`, {})
  const origin = nodeOrigin(options)
  const unit = await origin(id)
  if (!unit?.native) throw new QuoinError('CONTRACT_NOT_FOUND', `The node has no contract ${id}`, { address: id })
  const units = await fetchClosure(
    async (other) => (other === id ? unit : origin(other)),
    [id],
    () => undefined,
  )
  const entries = units.flatMap((each) => cacheEntry('.cache', each)).map(({ path, content }) => [path, content])
  const manifest = `[project]\nrequirements = [{ contract_id = "${id}" }]\n`
  const loaded = loadProject(memoryFiles({ ...Object.fromEntries(entries), 'Clarinet.toml': manifest }), ['.'])
  const name = nameIn(id)
  const described = loaded.contracts.find(({ address }) => address === id)?.abi ?? abiFromInterface(name, unit.native)
  const contract = {
    name,
    file: id,
    abi: { ...described, name, calls: [] },
    native: unit.native,
    dependsOn: [],
    address: id,
  }
  const diagnostics = loaded.diagnostics.map((found): Diagnostic => ({ ...found, severity: 'warning' }))
  return { chain: 'stacks', root: '.', contracts: [contract], diagnostics }
}
