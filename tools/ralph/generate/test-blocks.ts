import type { Dice } from '../../dice.js'
import type { World } from './model.js'

// Contracts of one shape, with `test` blocks whose numbers are drawn so that checks sometimes hold and sometimes fail.

const FUNCTIONS = `
@using(updateFields = true, checkExternalCaller = false)
pub fn add(amount: U256) -> U256 {
  assert!(amount <= limit, Errors.TooMuch)
  total = total + amount
  pair.right = pair.left + amount
  return total
}
fn both() -> Pair { return pair }
@inline fn twice(amount: U256) -> U256 { return amount * 2 }
@using(preapprovedAssets = true, payToContractOnly = true, checkExternalCaller = false)
pub fn deposit(payer: Address, token: ByteVec, amount: U256) -> () { transferTokenToSelf!(payer, token, amount) }
@using(assetsInContract = true, checkExternalCaller = false)
pub fn withdraw(to: Address, token: ByteVec, amount: U256) -> () { transferTokenFromSelf!(to, token, amount) }
`
const FIELDS = 'limit: U256, mut total: U256, mut pair: Pair, row: [U256; 2]'

function check(dice: Dice, { thawed, paying, peer, maps }: Readonly<Record<string, boolean>>): string {
  const small = (): number => dice.below(3)
  const options = [
    `let _ = add(${small()})`,
    `testCheck!(total ${dice.pick(['<=', '>=', '!=', '=='])} ${small()} || limit > 0)`,
    `testCheck!(total == total + ${dice.pick([0, 0, 0, 1])})`,
    `testEqual!(twice(${dice.pick(['2', '2', '3', '1 + 1'])}), 4)`,
    `testFail!(add(${dice.pick([9, 9, 9, 0])}))`,
    `testFail!(${dice.pick(['limit - 9', 'row[limit + 2]', '1 / limit'])})`,
    `testError!(add(${dice.pick([9, 9, 0])}), ${dice.pick(['Errors.TooMuch', '7', '8'])})`,
    `testEqual!(${dice.pick(['both().left', 'pair.left', 'pair.left'])}, pair.left)`,
    `total += ${small()}`,
    `emit Debug(\`total \${total}\`)`,
    `testCheck!(blockTimeStamp!() ${dice.pick(['>', '>', '<'])} 1700000000100)`,
    `testCheck!(randomU256!() != randomU256!() && randomI256!() != 0i)`,
    `testCheck!(isContractAddress!(randomContractAddress!()) && isAssetAddress!(randomAssetAddress!()))`,
    `if (limit > ${small()}) { testCheck!(row[${dice.below(2)}] < 3) }`,
    ...(thawed ? [`limit = ${small()}`, `pair.left = ${small()}`, `row[1] = ${small()}`, 'testCheck!(limit < 2)'] : []),
    ...(paying
      ? [
          `deposit{payer -> ALPH: 1 alph}(payer, ALPH, ${small()} alph)`,
          `deposit{payer -> coin: 2}(payer, coin, ${small()})`,
        ]
      : []),
    ...(paying ? [`withdraw(payer, ${dice.pick(['ALPH', 'coin'])}, ${dice.pick(['1', '0.01 alph'])})`] : []),
    ...(peer ? [`testEqual!(other.get(), ${dice.pick([1, 1, 2])})`, 'other.bump()'] : []),
    ...(maps ? [`seen.insert!(${small()}, true)`, `testCheck!(!seen.contains!(${small()}))`] : []),
  ]
  return dice.pick(options)
}

function testCase(dice: Dice, thawed: boolean, maps: boolean): string {
  const [paying, peer] = [dice.chance(35), dice.chance(25)]
  const small = (): number => dice.below(3)
  const [limit, total, left, right] = [1 + small(), small(), small(), small()]
  const holdings = paying ? `{ALPH: ${1 + small()} alph, coin: ${1 + small()}}` : ''
  const self = (assets: string, drift: number): string =>
    `Self${assets}(${limit}, ${total + drift}, Pair { left: ${left}, right: ${right} }, [1; 2])`
  const before = [...(peer ? ['Peer(1)@other'] : []), ...(dice.chance(85) ? [self(holdings, 0)] : [])]
  const after = [
    ...(peer && dice.chance(50) ? [`Peer(${1 + small()})@other`] : []),
    ...(dice.chance(30) ? [self(holdings, dice.pick([0, 0, 1]))] : []),
  ]
  return [
    before.length > 0 ? `before ${(dice.chance(50) ? before : before.reverse()).join(', ')}` : '',
    after.length > 0 ? `after ${after.join(', ')}` : '',
    paying ? `approve{payer -> ALPH: ${1 + small()} alph, coin: 2${dice.chance(20) ? '; friend -> coin: 1' : ''}}` : '',
    `{\n${dice.times(1 + dice.below(2), () => check(dice, { thawed, paying, peer, maps })).join('\n')}\n}`,
  ].join('\n')
}

export function generateTests({ dice, fresh }: World): string {
  const maps = dice.chance(25)
  const tests = dice.times(1 + dice.below(2), () => {
    const thawed = dice.chance(25)
    const settings = [
      ...(thawed ? ['updateImmFields = true'] : []),
      ...(dice.chance(15) ? [`group = ${dice.below(4)}`] : []),
      ...(dice.chance(15) ? [`blockTimeStamp = ${1_700_000_000_000 + dice.below(200)}`] : []),
      ...(dice.chance(10) ? [`dustAmount = ${dice.pick(['1', '0.1 alph'])}`] : []),
      ...(dice.chance(5) ? [`blockHash = #${'ab'.repeat(32)}`] : []),
    ]
    const cases = dice.times(1 + Number(dice.chance(15)), () => testCase(dice, thawed, maps))
    return `test "${fresh('case ')}" ${settings.length > 0 ? `with ${settings.join(', ')}` : ''}\n${cases.join('\n')}`
  })
  const members = `${maps ? 'mapping[U256, Bool] seen\n' : ''}enum Errors { TooMuch = 7 }${FUNCTIONS}${tests.join('\n')}`
  const heir = `Contract Vault(extra: Address, ${FIELDS}) extends Base(limit, total, pair, row) { pub fn owner() -> Address { return extra } }`
  return [
    'struct Pair { left: U256, mut right: U256 }',
    'Contract Peer(mut count: U256) {\npub fn get() -> U256 { return count }\npub fn bump() -> () { count += 1 }\n}',
    dice.chance(25)
      ? `Abstract Contract Base(${FIELDS}) {\n${members}\n}\n${heir}`
      : `Contract Vault(${FIELDS}) {\n${members}\n}`,
  ].join('\n')
}
