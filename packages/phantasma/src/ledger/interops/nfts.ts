import { sha256 } from '@noble/hashes/sha2.js'
import { concatBytes, equalBytes } from '@quoin/serialization'
import {
  asNumber,
  contractAddress,
  toPaddedBytes,
  type VMObject,
  vmAddress,
  vmArray,
  vmBytes,
  vmNumber,
  vmString,
  vmStruct,
} from '@quoin/serialization/phantasma/internal'
import { MAIN_CHAIN } from '../../client/transaction.js'
import { NFT_PROPERTIES } from '../../language/live-chain.js'
import { halt } from '../../vm/limits.js'
import { findMethod, type Runtime } from '../runtime.js'
import { has, type Nft, type Series } from '../state.js'
import type { Interops } from './index.js'
import { programOf } from './lifecycle.js'
import {
  checkDestination,
  checkMinter,
  checkSpender,
  moveTokens,
  runTriggers,
  tokenFor,
  triggerArguments,
} from './tokens.js'

/** Of a ROM or a RAM. */
const MAX_MEMORY = 1024
/** Holds what is infused. */
const infusionAddress = (): string => contractAddress('infusion')

function memory(bytes: Uint8Array): Uint8Array {
  return bytes.length <= MAX_MEMORY
    ? bytes
    : halt('TooLarge', `a ROM or a RAM is at most ${MAX_MEMORY} bytes, not ${bytes.length}`)
}

function owned({ state }: Runtime, owner: string, symbol: string, id: bigint): Nft {
  const nft = state.nft(symbol, id)
  return nft.owner === owner ? nft : halt('NotOwner', `${owner} does not own ${symbol} ${id}`)
}

/** Moves a token of either kind, whoever asks. */
function move(runtime: Runtime, from: string, to: string, asset: string, value: bigint): void {
  if (has(runtime.state.token(asset), 'Fungible')) {
    moveTokens(runtime, [from, to, asset, value])
    return
  }
  tokenFor(runtime, asset, false, 'Transferable')
  runtime.state.setNft(asset, value, { ...owned(runtime, from, asset, value), owner: to })
  runtime.record({ asset, from, to, amount: 1n, id: value })
  runTriggers(runtime, 'transfer', [from, to, asset, value])
}

/** A token's trigger decides. Where it has none, only its owner and its own contract may. */
function authorise(runtime: Runtime, symbol: string, trigger: string, args: readonly VMObject[]): void {
  if (!runtime.trigger(runtime.state.contracts.get(symbol), trigger, args))
    runtime.requireWitness(contractAddress(symbol))
}

function romFor(series: Series, given: Uint8Array): Uint8Array {
  if (!series.duplicated) return given.length > 0 ? given : halt('InvalidRom', 'a unique NFT needs a ROM')
  if (!series.rom || given.length === 0 || equalBytes(given, series.rom)) return series.rom ?? given
  return halt('InvalidRom', 'all NFTs of a duplicated series have the ROM of its first')
}

function mint(runtime: Runtime): VMObject {
  const { state, address, bytes } = runtime
  const [from, to, asset, given, ram, seriesId] = [
    address(),
    address(),
    runtime.text(),
    memory(bytes()),
    memory(bytes()),
    runtime.number(),
  ]
  tokenFor(runtime, asset, false)
  checkMinter(runtime, from, asset)
  checkDestination(to)
  const series = state.seriesOf(asset, seriesId)
  const mintId = series.minted + 1n
  if (series.maxSupply > 0n && mintId > series.maxSupply)
    halt('MaxSupply', `the series has at most ${series.maxSupply} NFTs`)
  const rom = romFor(series, given)
  const seed = series.duplicated ? concatBytes([rom, toPaddedBytes(seriesId), toPaddedBytes(mintId)]) : rom
  const id = asNumber({ type: 'Object', kind: 'hash', value: sha256(seed) })
  if (state.nfts.has(`${asset} ${id}`)) halt('InvalidRom', `${asset} already has an NFT with this ROM`)
  state.setSeries({ ...series, minted: mintId, rom })
  state.addSupply(asset, 1n)
  state.setNft(asset, id, { id, owner: to, creator: from, seriesId, mintId, rom, ram, infusion: [] })
  runtime.record({ asset, from: null, to, amount: 1n, id })
  runTriggers(runtime, 'mint', [from, to, asset, id])
  return vmNumber(id)
}

function burn(runtime: Runtime): void {
  const [from, asset, id] = [runtime.address(), runtime.text(), runtime.number()]
  tokenFor(runtime, asset, false, 'Burnable')
  runtime.requireWitness(from)
  owned(runtime, from, asset, id)
  // The triggers can still read it.
  runTriggers(runtime, 'burn', [from, from, asset, id])
  const { infusion, seriesId } = owned(runtime, from, asset, id)
  const series = runtime.state.seriesOf(asset, seriesId)
  runtime.state.setSeries({ ...series, burned: series.burned + 1n })
  runtime.state.setNft(asset, id, undefined)
  runtime.state.addSupply(asset, -1n)
  runtime.record({ asset, from, to: null, amount: 1n, id })
  for (const { symbol, value } of infusion) move(runtime, infusionAddress(), from, symbol, value)
}

function infuse(runtime: Runtime): void {
  const { state } = runtime
  const [from, asset, id, symbol, value] = [
    runtime.address(),
    runtime.text(),
    runtime.number(),
    runtime.text(),
    runtime.number(),
  ]
  tokenFor(runtime, asset, false, 'Burnable')
  if (has(state.token(symbol), 'Fungible')) checkSpender(runtime, from)
  else runtime.requireWitness(from)
  owned(runtime, from, asset, id)
  if (symbol === asset && value === id) halt('InvalidInfusion', 'an NFT cannot be infused into itself')
  runtime.trigger(state.contracts.get(asset), 'onInfuse', triggerArguments([from, infusionAddress(), symbol, value]))
  move(runtime, from, infusionAddress(), symbol, value)
  const nft = state.nft(asset, id)
  const same = has(state.token(symbol), 'Fungible') ? nft.infusion.find((each) => each.symbol === symbol) : undefined
  const infusion = same
    ? nft.infusion.map((each) => (each === same ? { symbol, value: each.value + value } : each))
    : [...nft.infusion, { symbol, value }]
  state.setNft(asset, id, { ...nft, infusion })
}

function createSeries(runtime: Runtime): void {
  const { state, number } = runtime
  const [from, symbol, id, maxSupply, mode] = [runtime.address(), runtime.text(), number(), number(), number()]
  const { code, abi } = programOf(runtime)
  const token = tokenFor(runtime, symbol, false)
  runtime.requireWitness(from)
  if (id < 0n || maxSupply < 0n || (mode !== 0n && mode !== 1n))
    halt('InvalidSeries', 'expected an id and a supply from zero, and a mode of TokenSeries')
  if (token.maxSupply > 0n && maxSupply === 0n)
    halt('InvalidSeries', `${symbol} is finite, so each series needs a supply`)
  const lacking = NFT_PROPERTIES.filter((name) => !findMethod({ abi }, name))
  if (lacking.length > 0) halt('InvalidSeries', `a series must have ${lacking.join(', ')}`)
  authorise(runtime, symbol, 'onSeries', [vmAddress(from)])
  if (state.series.has(`${symbol} ${id}`)) halt('InvalidSeries', `${symbol} already has a series ${id}`)
  state.setSeries({
    symbol,
    id,
    creator: from,
    maxSupply,
    minted: 0n,
    burned: 0n,
    duplicated: mode === 1n,
    rom: undefined,
    code,
    abi,
  })
}

const nftOf = ({ state, text, number }: Runtime): Nft => state.nft(text(), number())
const infusionsOf = ({ infusion }: Nft): VMObject =>
  vmArray(
    infusion.map(({ symbol, value }) =>
      vmStruct([
        ['Symbol', vmString(symbol)],
        ['Value', vmNumber(value)],
      ]),
    ),
  )

const FIELDS = new Map<string, (nft: Nft) => VMObject>([
  ['chain', () => vmString(MAIN_CHAIN)],
  ['owner', ({ owner }) => vmString(owner)],
  ['creator', ({ creator }) => vmString(creator)],
  ['ROM', ({ rom }) => vmBytes(rom)],
  ['RAM', ({ ram }) => vmBytes(ram)],
  ['tokenID', ({ id }) => vmNumber(id)],
  ['seriesID', ({ seriesId }) => vmNumber(seriesId)],
  ['mintID', ({ mintId }) => vmNumber(mintId)],
  ['infusion', infusionsOf],
])

function ownerships(runtime: Runtime, bySeries: boolean): VMObject {
  const { state } = runtime
  const [owner, { symbol }] = [runtime.address(), tokenFor(runtime, runtime.text(), false)]
  const series = bySeries ? runtime.number() : undefined
  const ids = state.idsOf(owner, symbol)
  runtime.machine.work(8 * ids.length)
  return vmArray(ids.filter((id) => !bySeries || state.nft(symbol, id).seriesId === series).map(vmNumber))
}

export const NFTS: Interops = {
  'Nexus.CreateTokenSeries': createSeries,
  'Runtime.MintToken': mint,
  'Runtime.BurnToken': burn,
  'Runtime.InfuseToken': infuse,
  'Runtime.TransferToken'(runtime) {
    const [from, to, { symbol }, id] = [
      runtime.address(),
      runtime.address(),
      tokenFor(runtime, runtime.text(), false),
      runtime.number(),
    ]
    runtime.requireWitness(from)
    checkDestination(to, from)
    move(runtime, from, to, symbol, id)
  },
  'Runtime.WriteToken'(runtime) {
    const [from, symbol, id, ram] = [runtime.address(), runtime.text(), runtime.number(), memory(runtime.bytes())]
    runtime.state.nft(symbol, id)
    runtime.requireWitness(from)
    authorise(runtime, symbol, 'onWrite', [vmAddress(from), vmBytes(ram), vmNumber(id)])
    runtime.state.setNft(symbol, id, { ...runtime.state.nft(symbol, id), ram })
  },
  'Runtime.ReadTokenROM': (runtime) => vmBytes(nftOf(runtime).rom),
  'Runtime.ReadTokenRAM': (runtime) => vmBytes(nftOf(runtime).ram),
  'Runtime.ReadInfusions': (runtime) => infusionsOf(nftOf(runtime)),
  'Runtime.ReadToken'(runtime) {
    const nft = nftOf(runtime)
    const names = runtime.machine.stack.at(-1)?.type === 'String' ? runtime.text().split(',') : [...FIELDS.keys()]
    return vmStruct(
      names.map((name) => [name, FIELDS.get(name)?.(nft) ?? halt('InvalidKey', `an NFT has no field ${name}`)]),
    )
  },
  'Runtime.GetOwnerships': (runtime) => ownerships(runtime, false),
  'Runtime.GetOwnershipsBySeries': (runtime) => ownerships(runtime, true),
}
