// Runs the opcode, cast and integer fixtures of the official TypeScript SDK.
// Usage: fixtures.ts <checkout of phantasma-io/phantasma-sdk-ts>
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fromHex, toHex } from '@quoin/serialization'
import * as vm from '@quoin/serialization/phantasma/internal'
import { OPCODES, OPERANDS } from '../../packages/phantasma/src/client/opcodes.js'
import { ScriptBuilder } from '../../packages/phantasma/src/client/script.js'
import { Code } from '../../packages/phantasma/src/vm/instructions.js'
import { Machine, toHalt } from '../../packages/phantasma/src/vm/machine.js'

const [checkout = ''] = process.argv.slice(2)
type Row = (column: string) => string

function objectOf(kind: string, payload: string): vm.VMObject {
  if (kind === 'serialized_vmobject') return vm.decodeObject(fromHex(payload))
  if (kind === 'object' || kind === 'bytes')
    return vm.fromRawBytes(fromHex(payload), kind === 'bytes' ? 'Bytes' : 'Object')
  if (kind === 'enum' || kind === 'timestamp')
    return { type: kind === 'enum' ? 'Enum' : 'Timestamp', value: Number(payload) }
  // The rows name this one struct, and do not spell it out.
  if (kind === 'struct')
    return vm.vmStruct([
      ['name', vm.vmString('neo')],
      ['count', vm.vmNumber(7)],
    ])
  if (kind === 'number') return vm.vmNumber(BigInt(payload))
  return kind === 'string' ? vm.vmString(payload) : kind === 'bool' ? vm.vmBool(payload === 'true') : vm.NONE
}

function describe(object: vm.VMObject): string {
  if (object.type === 'Object')
    return `Object.${object.kind === 'hash' ? 'Hash' : 'Address'}:${toHex(vm.asBytes(object))}`
  return `${object.type}:${object.type === 'Struct' || object.type === 'Bytes' ? toHex(vm.asBytes(object)) : vm.asString(object)}`
}

function execute(name: string, ...args: vm.VMObject[]): vm.VMObject {
  const opcode = OPCODES.find((each) => each === name) ?? 'PACK'
  const registers = OPERANDS[opcode].length === 1 ? [1] : args.length === 1 ? [1, 1] : [1, 2, 1]
  const machine = new Machine({ interop() {}, hasContext: () => false, switchTo() {} }, 1000)
  const script = new ScriptBuilder()
  for (const index of args.keys()) script.op('POP', index + 1)
  machine.stack = args.toReversed()
  machine.run(
    new Code(
      script
        .op(opcode, ...registers)
        .op('PUSH', 1)
        .finish(),
    ),
    0,
  )
  return machine.pop()
}

const source = (row: Row): vm.VMObject => objectOf(row('source_kind'), row('payload') || row('source_payload'))
const number = (text: string): vm.VMObject => vm.vmNumber(BigInt(text))
const decimals = (bytes: Uint8Array): string => bytes.join(' ')

/** For each file, what Quoin gives for a row and what the row expects. */
const FILES: Readonly<Record<string, readonly [(row: Row) => unknown, (row: Row) => string]>> = {
  gen2_csharp_vm_bigint_binary: [
    (row) => {
      const value = number(row('value'))
      const load = new ScriptBuilder().load(value).finish().slice(0, -1)
      return [vm.asBytes(value), vm.encodeObject(value).slice(1), load].map(toHex)
    },
    (row) => ['signed_hex', 'io_write_hex', 'script_load_hex'].map(row).join(),
  ],
  gen2_csharp_vm_bigint_decimal: [
    (row) => vm.asNumber(vm.vmString(row('input_text'))),
    (row) => row('normalized_decimal'),
  ],
  // The VM narrows the count of a shift to 32 bits.
  gen2_csharp_vm_bigint_narrow_int: [
    (row) => execute('SHR', number('0'), number(row('value'))) && row('value'),
    (row) => row('int_value'),
  ],
  gen2_csharp_vm_bigint_ops: [
    (row) => vm.asString(execute(row('op'), number(row('a')), number(row('b')))),
    (row) => row('value'),
  ],
  gen2_csharp_vm_bigint_unary_ops: [(row) => vm.asString(execute(row('op'), number(row('a')))), (row) => row('value')],
  gen2_csharp_vm_scriptcontext_ops: [
    (row) =>
      describe(
        execute(
          row('op'),
          objectOf(row('left_kind'), row('left_payload')),
          objectOf(row('right_kind'), row('right_payload')),
        ),
      ),
    (row) => row('top_descriptor'),
  ],
  gen2_csharp_vm_scriptcontext_unary: [
    (row) => describe(execute(row('op'), source(row))),
    (row) => row('top_descriptor'),
  ],
  gen2_csharp_vmobject_arraytype: [
    (row) => {
      const struct = source(row)
      const [type = 'None', other] = new Set(
        struct.type === 'Struct' ? vm.itemsOf(struct)?.map((item) => item.type) : [],
      )
      return other ? 'None' : type
    },
    (row) => row('array_type'),
  ],
  gen2_csharp_vmobject_asbool: [(row) => vm.asBool(source(row)), (row) => row('value')],
  gen2_csharp_vmobject_asbytes: [(row) => toHex(vm.asBytes(source(row))), (row) => row('bytes_hex')],
  gen2_csharp_vmobject_asnumber: [(row) => vm.asNumber(source(row)), (row) => row('value')],
  gen2_csharp_vmobject_asstring: [(row) => vm.asString(source(row)), (row) => row('value')],
  gen2_csharp_vmobject_cast_struct: [
    (row) => describe(vm.cast(source(row), 'Struct')),
    (row) => row('result_descriptor'),
  ],
  gen2_csharp_vmobject_serde: [
    (row) => [toHex(vm.encodeObject(source(row))), describe(vm.decodeObject(vm.encodeObject(source(row))))],
    (row) => [row('serialized_hex'), row('roundtrip_descriptor')].join(),
  ],
  phantasma_bigint_vectors: [
    (row) => {
      const [padded, minimal] = [vm.toPaddedBytes(BigInt(row('number'))), vm.toMinimalBytes(BigInt(row('number')))]
      return [decimals(padded), decimals(minimal), vm.fromSignedBytes(padded), vm.fromSignedBytes(minimal)]
    },
    (row) => ['pha', 'csharp', 'number', 'number'].map(row).join(),
  ],
}

for (const [file, [actual, expected]] of Object.entries(FILES)) {
  const lines = readFileSync(join(checkout, 'tests/fixtures', `${file}.tsv`), 'utf8').split(/\r?\n/)
  const [heading = [], ...rows] = lines.filter((line) => line && !line.startsWith('#')).map((line) => line.split('\t'))
  const matching = rows.filter((cells) => {
    const row: Row = (column) => cells[heading.indexOf(column)] ?? ''
    let got: string
    try {
      got = String(actual(row))
    } catch (thrown) {
      got = toHalt(thrown) && 'a fault'
    }
    const wanted = ['', 'ok'].includes(row('outcome')) ? expected(row) : 'a fault'
    if (got !== wanted) console.log(`  ${cells[0]}: expected ${wanted}, got ${got}`)
    return got === wanted
  })
  console.log(`${file}: ${matching.length} of ${rows.length}`)
  if (matching.length === 0 || matching.length < rows.length) process.exitCode = 1
}
