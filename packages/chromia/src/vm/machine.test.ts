import { Journal, type Listener } from '@quoin/core/engine'
import { merkleHash, prove } from '@quoin/serialization/gtv'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import type { Operation } from '../client/transaction.js'
import type { Execution, Machine } from './machine.js'
import { appOf, machineOf, run } from './testing/programs.js'
import type { Gtv } from './values.js'

let sent = 0
function send(machine: Machine, ...operations: Operation[]) {
  const rid = merkleHash(BigInt(sent++), 2)
  return machine.runTransaction(
    { rid, hash: rid, bytes: rid, signers: [], operations },
    { height: 0n, lastBlockTime: -1n },
  )
}
const answer = (outcome: Execution<Gtv>) => (outcome.status === 'success' ? outcome.value : outcome.halt.message)
const ask = (machine: Machine, name: string, args: Record<string, Gtv> = {}) =>
  machine.query(name, new Map(Object.entries(args)))

describe('expressions', () => {
  it.each([
    ['-7 / 2 + -7 % 2', '-4'],
    ['integer.MAX_VALUE + 1', 'RuntimeError: Integer overflow'],
    ['integer.MAX_VALUE + 1L', '9223372036854775808'],
    ['2 / 3.0', '0.66666666666666666667'],
    ["'a' + 1.50 + x'ff' + [1: (2, true)]", 'a1.50xff{1=(2,true)}'],
    ["set([x'01', x'01', x'02']).size()", '2'],
    ['[1, 2, 3][3]', 'RuntimeError: Index out of bounds: 3 (length 3)'],
    ['list(range(10, 0, -4))', '[10, 6, 2]'],
    ['[3, 1, 2, 4] @* { $ > 1 } (@sort_desc $) limit 2', '[4, 3]'],
    ['range(5) @* {} (@group $ % 2, @list $)', '[(0,[0, 2, 4]), (1,[1, 3])]'],
    ["try_call(integer.from_text('z', *), -1)", '-1'],
    ["require(1 > 2, 'too small')", 'RequireFailed: too small'],
  ])('%s is %s', (code, expected) => {
    expect(run(`function main() = ${code};`)).toBe(expected)
  })

  it('runs extensions before the function that they extend', () => {
    expect(
      run("@extendable function f(): list<text> = ['own']; @extend(f) function () = ['first']; function main() = f();"),
    ).toBe('[first, own]')
  })

  it.each([
    ['function main() { while (true) {} }', 'StepLimit'],
    ['function spin() { for (i in range(integer.MAX_VALUE)) {} } function main() = try_call(spin(*));', 'StepLimit'],
    ['function main() = list(range(integer.MAX_VALUE));', 'StepLimit'],
    ['function main() = range(integer.MAX_VALUE).join_to_text();', 'StepLimit'],
    ['function main(): integer = main() + 1;', 'StackOverflow'],
    ["function main() { var s = 'ab'; while (true) s += s; }", 'SizeLimit'],
  ])('stops %s', (source, reason) => {
    expect(run(source, {}, { stepLimit: 10_000 })).toMatch(new RegExp(`^${reason}`))
  })
})

describe('tables', () => {
  const shop = (body: string) =>
    run(`
      entity city { key name; } entity shop { key id: integer; index city; mutable sales: integer; }
      function open(id: integer) { create shop(id, city @ { 'Oslo' }, sales = 0); create city('Oslo'); }
      function main() {
        val (oslo, rome) = (create city('Oslo'), create city('Rome')); create city('Bern');
        create shop(id = 1, rome, sales = 5); create shop(id = 2, oslo, sales = 7); create shop(id = 3, rome, sales = 9);
        ${body}
      }`)

  it.each([
    ["return (s: shop, c: city) @* { s.city == c, c.name == 'Rome' } (s.id);", '[1, 3]'],
    ['return shop @* {} (@group .city.name, @sum .sales);', '[(Oslo,7), (Rome,14)]'],
    ['return (c: city, @outer s: shop @* { .city == c }) @* { s == null } (c.name);', '[Bern]'],
    ['return (c: city) @* { exists(shop @* { .city == c, .sales > 8 }) } (.name);', '[Rome]'],
    ['return shop @* {} (@omit @sort_desc .sales, .id) offset 1;', '[2, 1]'],
    ['return shop @ { rome };', 'RuntimeError: Multiple records found: 2'],
    ['update shop @* { rome } (sales *= 2); return shop @* {}.sales;', '[10, 7, 18]'],
    ['try_call(open(4, *)); return shop @* {}.id;', '[1, 2, 3]'],
  ])('%s gives %s', (body, expected) => {
    expect(shop(body)).toBe(expected)
  })

  it('enforces keys and references', () => {
    expect(shop("create city('Rome');")).toMatch(/duplicate key .* name = Rome/)
    expect(shop('delete rome;')).toMatch(/foreign key .* shop.city/)
  })

  const store = appOf(`
    entity item { key id: integer; index mutable tag: integer; }
    operation put(id: integer, tag: integer) { if (exists(item @? { id })) update item @ { id } (tag); else create item(id, tag); }
    operation drop(id: integer) { delete item @ { id }; }
    query tagged(tag: integer) = item @* { tag }.id;
    query find(id: integer) = item @? { id }.tag;
    query all() = item @* {}.id;`)

  it('takes the same steps for a lookup by key in a table of any size', () => {
    const steps = (count: number) => {
      const machine = machineOf(store)
      send(machine, ...Array.from({ length: count }, (_, id) => ({ name: 'put', args: [BigInt(id), 7n] })))
      const outcome = ask(machine, 'find', { id: 3n })
      expect(answer(outcome)).toBe(7n)
      return outcome.cost.steps
    }
    expect(steps(2000)).toBe(steps(5))
  })

  it('agrees with a map through failed transactions and snapshots', () => {
    const small = fc.bigInt(0n, 4n)
    const operation = fc
      .oneof(fc.tuple(small, small), fc.tuple(small))
      .map((args) => ({ name: args.length > 1 ? 'put' : 'drop', args }))
    fc.assert(
      fc.property(
        fc.array(fc.oneof(fc.array(operation, { maxLength: 3 }), fc.nat(), fc.constant(null))),
        small,
        (actions, tag) => {
          const journal = new Journal()
          const machine = machineOf(store, {}, journal)
          let model = new Map<bigint, bigint>()
          const saved = [{ version: journal.snapshot(), model }]
          for (const action of actions) {
            if (action === null) saved.push({ version: journal.snapshot(), model })
            else if (typeof action === 'number') {
              const back = saved[action % saved.length]
              if (back) journal.restore(back.version)
              model = back?.model ?? model
            } else {
              const next = new Map(model)
              const valid = action.every(({ args: [id, value] }) =>
                value === undefined ? next.delete(id) : next.set(id, value),
              )
              expect(send(machine, ...action).status).toBe(valid ? 'success' : 'halt')
              if (valid) model = next
            }
            expect(answer(ask(machine, 'all'))).toEqual([...model.keys()])
            expect(answer(ask(machine, 'tagged', { tag }))).toEqual(
              [...model.keys()].filter((id) => model.get(id) === tag),
            )
          }
        },
      ),
    )
  })
})

describe('the boundary', () => {
  const app = appOf(`
    enum size { S, L } struct box { size; weight: decimal = 1.5; } entity crate {}
    query echo(box) = box;
    query find(crate) = crate;
    operation store(bytes: byte_array) {}
    query second(items: virtual<list<text>>) = (items[1], 0 in items, items.hash());
    query first(items: virtual<list<text>>) = items[0];`)

  it('takes a struct as an array or a dict, and returns a dict', () => {
    const expected = new Map([
      ['size', 'L'],
      ['weight', '1.5'],
    ])
    expect(answer(ask(machineOf(app), 'echo', { box: [1n, '1.50'] }))).toEqual(expected)
    expect(answer(ask(machineOf(app), 'echo', { box: new Map([['size', 'L']]) }))).toEqual(expected)
  })

  it('names what is wrong with a call', () => {
    expect(answer(ask(machineOf(app), 'echo'))).toBe("Query 'echo': 'box' is missing")
    expect(answer(ask(machineOf(app), 'find', { crate: 9n }))).toBe("Decoding type 'crate': there is no row 9")
    expect(send(machineOf(app), { name: 'nothing', args: [] })).toMatchObject({ halt: { reason: 'UnknownOperation' } })
  })

  it('takes bytes for an operation only as bytes', () => {
    expect(send(machineOf(app), { name: 'store', args: [Uint8Array.of(255)] }).status).toBe('success')
    expect(send(machineOf(app), { name: 'store', args: ['ff'] })).toMatchObject({ halt: { reason: 'InvalidArgument' } })
  })

  it('calls __begin_block and __end_block around each block, also an empty one', () => {
    const machine = machineOf(
      appOf(`
      entity call { name; height: integer; }
      operation __begin_block(height: integer) { create call('begin', height); }
      operation __end_block(height: integer) { require(height < 2, 'halted'); create call('end', height); }
      operation work() { create call('work', op_context.block_height); }
      query calls() = call @* {} (.name + .height);`),
    )
    const seal = (height: bigint) => machine.sealBlock({ height, rid: merkleHash(height, 2), timestamp: height })
    send(machine, { name: 'work', args: [] })
    seal(0n)
    seal(1n)
    expect(() => seal(2n)).toThrow("Block 2 cannot be built, because '__end_block' failed: halted")
    expect(answer(ask(machine, 'calls'))).toEqual(['begin0', 'work0', 'end0', 'begin1', 'end1'])
  })

  it('shows of a virtual value only what its proof shows', () => {
    const items = prove(['a', 'b', 'c'], [[1]], 2)
    expect(answer(ask(machineOf(app), 'second', { items }))).toEqual(['b', 0n, merkleHash(['a', 'b', 'c'], 2)])
    expect(answer(ask(machineOf(app), 'first', { items }))).toBe('The proof does not hold the item 0')
  })

  it('tells a listener of each call and branch, also while failing', () => {
    const traced = appOf('function f(x: integer) = if (x > 0) x else 1 / x; query q() = f(1) + f(0);')
    const heard: string[] = []
    const listener: Listener = {
      enter: (frame) => heard.push(frame.function),
      branch: (_, arm) => heard.push(`arm ${arm}`),
      exit: ({ failure, value }) => heard.push(failure ? 'failed' : `gave ${value}`),
    }
    machineOf(traced).query('q', new Map(), {
      listener,
      contract: 'app',
      address: undefined,
      outline: () => traced.outline,
      present: (_, value) => value,
    })
    expect(heard).toEqual(['q', 'f', 'arm 0', 'gave 1', 'f', 'arm 1', 'failed', 'failed'])
  })
})
