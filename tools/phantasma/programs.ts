// Small random contracts, in the part of TOMB that the official compiler reads.
import fc from 'fast-check'

type Text = fc.Arbitrary<string>

/** A template whose holes are filled at random. */
const text = (strings: TemplateStringsArray, ...holes: Text[]): Text =>
  fc.tuple(...holes).map((parts) => String.raw(strings, ...parts))
const either = (...choices: (string | Text)[]): Text =>
  fc.oneof(...choices.map((choice) => (typeof choice === 'string' ? fc.constant(choice) : choice)))

const digit = either('0', '1', '2', '5', '9')
const index = either('0', '1', '2')
const plain = either('a', 'b', 'x', 'total', 'STEP', digit, text`items[${index}]`)
const arithmetic = either('+', '+', '-', '*', '*', '/', '%')
const pair = text`${plain} ${arithmetic} ${plain}`
const operand = either(
  plain,
  plain,
  plain,
  text`(${pair})`,
  either('entry.size', 'sums.get(a)', 'log.count()', 'this.peek()', 'this.bump(1)', 'name.length()'),
  either(text`Math.abs(${plain})`, text`Math.pow(${plain}, 2)`, text`Math.max(${plain}, b)`, text`-${plain}`),
)
const number = either(
  operand,
  text`${operand} ${arithmetic} ${operand}`,
  text`${operand} ${arithmetic} ${operand}`,
  text`${operand} ${arithmetic} ${operand} ${arithmetic} ${operand}`,
  text`${pair} ${arithmetic} ${pair}`,
)
const comparison = text`${plain} ${either('<', '<=', '>', '>=', '==', '!=')} ${plain}`
const logic = either('&&', '||')
const condition = either(
  comparison,
  comparison,
  text`${comparison} ${logic} ${comparison}`,
  text`(${comparison}) ${logic} (${comparison})`,
  text`${either('!flag', 'flag', 'sums.has(a)')} ${logic} ${either('flag', text`(${comparison})`)}`,
  text`${plain} < ${either(pair, operand)}`,
  text`${comparison} ${logic} ${comparison} ${logic} ${comparison}`,
)
const decimal = either('1.5', '0.25', '2.1250', 'price')
const assignment = either('=', '=', '+=', '-=', '*=')

const simple = either(
  text`${either('x', 'total')} ${assignment} ${number};`,
  text`x ${assignment} ${number};`,
  text`items[${index}] = ${number};`,
  text`entry.size = ${number};`,
  text`flag = ${condition};`,
  either(text`sums.set(${plain}, ${number});`, text`sums[a] ${assignment} ${plain};`, text`sums.remove(${plain});`),
  either(text`log.add(${number});`, text`emit Moved(from, ${plain});`, text`this.bump(${plain});`, 'x++;'),
  either(
    text`name = "n" + ${either(plain, pair, text`name + ${plain} + ${plain}`)};`,
    text`name += ${plain};`,
    'name = name.toUpper();',
  ),
  either(text`price ${either('=', '+=')} ${decimal};`, text`this.reprice(${decimal});`),
  either('entries.set(a, entry);', 'entry = entries.get(0);', text`Runtime.expect(${condition}, "refused");`),
)

function statement(depth: number, inLoop: boolean): Text {
  if (depth === 0) return simple
  const inner = (loop = inLoop): Text => statement(depth - 1, loop)
  const leave = either(either('return items;', 'return {x, a};'), ...(inLoop ? ['break;', 'continue;'] : []))
  const [counter, body] = [fc.constant(`i${depth}`), text`${inner(true)} ${inner(true)}`]
  return either(
    simple,
    simple,
    text`if (${condition}) { ${inner()} } else { ${inner()} }`,
    text`if (${condition}) { ${leave} }`,
    text`if (${condition}) { ${either(inner(), leave)} } else if (${condition}) { ${inner()} }`,
    either(
      text`for (local ${counter} = 0; ${counter} < 3; ${counter}++) { ${body} }`,
      text`while (fuel > 0) { fuel -= 1; ${body} }`,
      text`do { fuel -= 1; ${body} } while (fuel > 0);`,
      text`switch (a) { case 1: ${leave} case 3: throw "three"; default: ${inner()} }`,
    ),
  )
}

const program = text`struct record { size: number; owner: address; }
contract sample {
  import List; import Map; import Math; import Runtime;
  const STEP: number = 4;
  global total: number; global price: decimal<4>; global name: string;
  global sums: storage_map<number, number>; global entries: storage_map<number, record>; global log: storage_list<number>;
  event Moved: number = "{data}";
  constructor(owner: address) { total = 2; price = 1.0; name = "s"; entries.set(0, Struct.record(6, owner)); }
  private peek(): number { return total; }
  private bump(by: number): number { total += by; return by; }
  private reprice(to: decimal<4>) { price = to; }
  public getSum(a: number): number { return sums.get(a); }
  public run(from: address, a: number, b: number): array<number> {
    local x = 1; local fuel = 3; local flag = a > b;
    local items: array<number> = {4, 5, 6};
    local entry: record = Struct.record(b, from);
    ${statement(2, false)}
    ${statement(1, false)}
    items[3] = x; items[4] = entry.size; items[5] = log.count();
    if (flag) { items[6] = fuel; }
    return items;
  }
}
`

/** Always the same ones. */
export const generatePrograms = (numRuns: number): string[] => fc.sample(program, { numRuns, seed: 1 })
