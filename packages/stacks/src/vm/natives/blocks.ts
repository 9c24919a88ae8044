import { toHex } from '@quoin/serialization'
import {
  bufferValue,
  type ClarityValue,
  listValue,
  NONE,
  principalValue,
  someValue,
  tupleValue,
  uintValue,
} from '@quoin/serialization/clarity/internal'
import type { CostName } from '../../costs/index.js'
import { halt, unreachable, wrongCount } from '../halts.js'
import type { BlockInfo, BurnBlockInfo } from '../host.js'
import { bytesOf, uintOf } from '../operands.js'
import type { Code, Run } from '../run.js'
import type { Native, Natives, Site } from '../site.js'

type Properties<Info> = Readonly<Record<string, (info: Info) => ClarityValue | undefined>>

const BLOCK: Properties<BlockInfo> = {
  'header-hash': (block) => bufferValue(block.headerHash),
  'id-header-hash': (block) => bufferValue(block.id),
  time: (block) => uintValue(block.time),
}

const TENURE: Properties<BlockInfo> = {
  'block-reward': ({ reward }) => (reward === undefined ? undefined : uintValue(reward)),
  'burnchain-header-hash': (block) => bufferValue(block.burnHeaderHash),
  'miner-address': (block) => principalValue(block.miner),
  'miner-spend-total': (block) => uintValue(block.minerSpendTotal),
  'miner-spend-winner': (block) => uintValue(block.minerSpendWinner),
  time: (block) => uintValue(block.burnTime),
  'vrf-seed': (block) => bufferValue(block.vrfSeed),
}

const BURN_BLOCK: Properties<BurnBlockInfo> = {
  'header-hash': (block) => bufferValue(block.headerHash),
  'pox-addrs': ({ poxAddresses, poxPayout }) => {
    const addresses = poxAddresses.map(({ version, hashbytes }) =>
      tupleValue({ hashbytes: bufferValue(hashbytes), version: bufferValue(Uint8Array.of(version)) }),
    )
    return tupleValue({ addrs: listValue(addresses), payout: uintValue(poxPayout) })
  },
}

const MAX_HEIGHT = 0xffff_ffffn

function information<Info>(
  cost: CostName,
  properties: Properties<Info>,
  find: (height: number, run: Run) => Info | undefined,
): Native {
  return {
    arity: { min: 2 },
    compile(site) {
      const name = site.nameAt(0)
      const read = (Object.hasOwn(properties, name) && properties[name]) || unreachable(`there is no property ${name}`)
      const operand = site.borrowed(1)
      const price = site.prices[cost]
      return (run, locals) => {
        run.meter.pay(price)
        if (site.count > 2) wrongCount(site.name, 2, site.count)
        const height = uintOf(operand(run, locals))
        const info = height > MAX_HEIGHT ? undefined : find(Number(height), run)
        const value = info && read(info)
        return value ? someValue(value) : NONE
      }
    },
  }
}

function finishedBlock(height: number | undefined, { host: { view } }: Run): BlockInfo | undefined {
  return height !== undefined && height < view.height ? view.block(height) : undefined
}

const PUBLIC_TESTNET = 0x8000_0000

/** From epoch 3.0 `get-block-info?` counts tenures, as `block-height` does, except under the public testnet's id. */
function legacyBlock(height: number, run: Run): BlockInfo | undefined {
  const { view, chainId } = run.host
  if (run.epoch < 3 || chainId === PUBLIC_TESTNET) return finishedBlock(height, run)
  return height > view.tenureHeight ? undefined : finishedBlock(view.tenureStart(height), run)
}

function compileAtBlock(site: Site): Code {
  if (site.epoch >= 3.4) return () => halt('AtBlockUnavailable', 'at-block was withdrawn in epoch 3.4')
  const [operand, body] = [site.owned(0), site.owned(1)]
  const price = site.prices.atBlock
  return (run, locals) => {
    run.meter.pay(price)
    const id = bytesOf(operand(run, locals))
    if (id.length !== 32) halt('BadBlockHash', `a block id has 32 bytes, not ${id.length}`)
    run.meter.hold(1)
    const result = run.host.atBlock(id, () => {
      const scope = run.begin(true)
      try {
        return body(run, locals)
      } finally {
        run.rollback(scope)
      }
    })
    run.meter.held -= 1
    return result ?? halt('UnknownBlockHeaderHash', `there is no block 0x${toHex(id)}`)
  }
}

export const BLOCKS: Natives = {
  'get-block-info?': information('blockInfo', { ...BLOCK, ...TENURE }, legacyBlock),
  'get-stacks-block-info?': information('blockInfo', BLOCK, finishedBlock),
  'get-tenure-info?': information('blockInfo', TENURE, finishedBlock),
  'get-burn-block-info?': information('burnBlockInfo', BURN_BLOCK, (height, run) => run.host.view.burnBlock(height)),
  'at-block': { arity: 2, compile: compileAtBlock },
}
