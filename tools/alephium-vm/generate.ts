import { toHex } from '@quoin/serialization'
import { contractIdAt, encodeContract, encodeFields, type Method, U256_MAX } from '@quoin/serialization/ralph/internal'
import { type Assets, codeOf } from '../../packages/alephium/src/vm/index.js'
import { Dice } from '../dice.js'
import { COMPUTATIONS, expectingFailure, loop } from './computations.js'
import { CHILD, fieldsOf, INTERACTIONS, method, SHAPES, visit } from './interactions.js'
import {
  ALPH,
  anyOwner,
  anyValue,
  type Cast,
  operand,
  pushAddress,
  pushBytes,
  pushU256,
  type Snippet,
} from './operands.js'
import { type Case, runCase } from './replay.js'
import { verification } from './signatures.js'

const CONTRACTS = 3

/** The failures that would crowd out the others. */
const COMMON = new Set(['NoBalanceAvailable', 'NotEnoughApprovedBalance', 'ExpectAContract', 'InvalidSelfTransfer'])

/** A method under construction. */
interface Draft {
  readonly statements: Snippet[]
  readonly build: () => Method
}

function draft(cast: Cast, index: number): Draft {
  const { dice } = cast
  const own = dice.below(10)
  const options = {
    isPublic: dice.chance(90),
    usePreapprovedAssets: dice.chance(50),
    useContractAssets: own < 5,
    usePayToContractOnly: own === 5,
  }
  const results = dice.times(SHAPES[index]?.[1] ?? 0, () => operand(cast)).flat()
  const ending: Snippet = dice.chance(50) ? [{ op: 'Return' }] : []
  const statements: Snippet[] = []
  return { statements, build: () => method(index, options, [...statements.flat(), ...results, ...ending]) }
}

function anyAssets({ dice, tokenIds }: Cast, amounts: readonly bigint[]): Assets {
  const tokens = tokenIds
    .filter(() => dice.chance(70))
    .map((id) => ({ id: toHex(id), amount: dice.chance(3) ? U256_MAX : dice.pick([1n, 10n, 100n]) }))
  return { amount: dice.pick(amounts), tokens }
}

/** Three contracts of empty methods, and the call of one of them or a script that creates them. */
function setStage(dice: Dice) {
  const isScript = dice.chance(25)
  const group = dice.below(4)
  const txId = dice.bytes(32)
  const block = { networkId: 4, group, timestamp: 1_800_000_000_000 + dice.below(1000), hash: dice.bytes(32) }
  const cast: Cast = {
    dice,
    users: dice.times(3, () => anyOwner(dice)),
    contractIds: dice.times(CONTRACTS, (index) => contractIdAt(isScript ? txId : dice.bytes(32), index, group)),
    tokenIds: dice.times(dice.chance(5) ? 11 : 2, () => dice.bytes(32)),
    fixesBlock: !isScript,
    timestamp: block.timestamp,
  }
  const contracts = cast.contractIds.map((id) => ({
    id: toHex(id),
    drafts: SHAPES.map((_, index) => draft(cast, index)),
    ...fieldsOf(cast),
    assets: anyAssets(cast, [ALPH / 10n, ALPH, ALPH, 5n * ALPH]),
  }))
  const fixtures = () =>
    contracts.map(({ drafts, ...rest }) => ({
      ...rest,
      code: codeOf({ fieldLength: 5, methods: drafts.map(({ build }) => build()) }),
    }))
  const owners = dice
    .pick([[0], [0], [0], [0], [0, 0], [0, 1], isScript ? [0] : []])
    .flatMap((index) => cast.users[index] ?? [])
  const inputs = owners.map((lockupScript) => ({
    lockupScript,
    ...anyAssets(cast, isScript ? [10n * ALPH] : [ALPH / 100n, ALPH, 10n * ALPH]),
  }))
  return { isScript, cast, contracts, fixtures, setting: { block, txId, inputs } }
}

type Stage = ReturnType<typeof setStage>

function scriptCase({ cast, fixtures, setting }: Stage, body: readonly Snippet[]): () => Case {
  const payer = cast.users.slice(0, 1).flatMap(pushAddress)
  const result = operand(cast)
  return () => {
    const creations = fixtures().flatMap(
      ({ code, immutableFields, mutableFields }): Snippet => [
        ...payer,
        ...pushU256(ALPH),
        { op: 'ApproveAlph' },
        ...[encodeContract(code), encodeFields(immutableFields), encodeFields(mutableFields)].flatMap(pushBytes),
        { op: 'CreateContract' },
        { op: 'Pop' },
      ],
    )
    const main = method(0, { usePreapprovedAssets: true }, [...creations, ...body.flat(), ...result])
    return { ...setting, script: { methods: [main, method(1, { usePreapprovedAssets: true }, [])] } }
  }
}

function testCase({ cast, contracts, fixtures, setting }: Stage): () => Case {
  const { dice } = cast
  const methodIndex = dice.below(SHAPES.length)
  const args = dice.times(SHAPES[methodIndex]?.[0] ?? 0, () => anyValue(cast))
  const caller = dice.chance(15)
    ? toHex(dice.pick([...cast.contractIds, contractIdAt(dice.bytes(32), 0, 0)]))
    : undefined
  const dustAmount = dice.pick([0n, 0n, ALPH / 100n, ALPH, ALPH])
  // Now and then the assets of many contracts are used, since their number changes the order of their outputs.
  const crowd = dice.times(dice.chance(4) ? 8 + dice.below(20) : 0, () => {
    const id = contractIdAt(dice.bytes(32), 0, setting.block.group)
    contracts[0]?.drafts[methodIndex]?.statements.push(visit(cast, id))
    return { id: toHex(id), code: codeOf(CHILD), ...fieldsOf(cast), assets: { amount: ALPH, tokens: [] } }
  })
  return () => {
    const [contract, ...existing] = [...fixtures(), ...crowd]
    if (!contract) throw new Error('a test needs a contract')
    return { ...setting, contract, existing, methodIndex, args, caller, dustAmount }
  }
}

/** The program is run again for every statement, so a slow one can only be the last. */
function anyStatement(cast: Cast, interactive: number, isLast: boolean): Snippet {
  const { dice } = cast
  const make = dice.pick(
    isLast && dice.chance(25)
      ? [verification, verification, verification, loop]
      : dice.chance(interactive)
        ? INTERACTIONS
        : COMPUTATIONS,
  )
  const statement = make(cast)
  if (dice.chance(3)) return expectingFailure(cast, statement)
  // Without one of its instructions, a statement could show a random value.
  const mayBreak = statement.every(({ op }) => op !== 'DevInstr')
  return mayBreak && dice.chance(2) ? statement.toSpliced(dice.below(statement.length), 1) : statement
}

/**
 * Grows a program one statement at a time, in the methods that the run reaches. A statement that makes the run fail is
 * mostly taken back, so that runs get deep; now and then it is kept and ends the case, so that failures are compared too.
 */
export function generateCase(seed: number): Case {
  const dice = new Dice(seed)
  const stage = setStage(dice)
  const scriptBody: Snippet[] = []
  const build = stage.isScript ? scriptCase(stage, scriptBody) : testCase(stage)
  const interactive = dice.pick([10, 60, 90])
  const keepsFailure = dice.pick([0, 0, 5, 20])
  let reached = runCase(build()).calls
  for (let left = 10 + dice.below(40); left > 0; left--) {
    const bodies = reached.flatMap(({ contractId, method: index }) => {
      const statements = stage.contracts.find(({ id }) => id === contractId)?.drafts[index]?.statements
      return statements ? [statements] : []
    })
    if (stage.isScript) bodies.push(scriptBody, scriptBody)
    if (bodies.length === 0) break
    const body = dice.pick(bodies)
    body.push(anyStatement(stage.cast, interactive, left === 1))
    const { outcome, calls } = runCase(build())
    if (outcome.ok) reached = calls
    else if (dice.chance(left === 1 ? 30 : keepsFailure) && (!COMMON.has(outcome.failure.kind) || dice.chance(15)))
      break
    else body.pop()
  }
  return build()
}
