import { toHex } from '@quoin/serialization'
import { encodeValue } from '@quoin/serialization/ralph/internal'
import type { Expression, FunctionSyntax, Parameter, TypeSyntax } from '../syntax/tree.js'

// Inherited fields and implemented functions must be spelled as their parent's: `[U256; 2]` is not `[U256; N]`.

function spellSize(size: Expression): string {
  switch (size.kind) {
    case 'literal':
      return size.value.type === 'U256' ? `${size.value.value}` : `#${toHex(encodeValue(size.value))}`
    case 'variable':
    case 'member':
      return size.name.text
    case 'group':
      return `(${spellSize(size.inner)})`
    case 'binary':
      return `${spellSize(size.left)} ${size.operator} ${spellSize(size.right)}`
    default:
      return size.kind
  }
}

export function spellType(type: TypeSyntax): string {
  if (type.kind === 'named') return type.text
  if (type.kind === 'array') return `[${spellType(type.item)}; ${spellSize(type.size)}]`
  return `(${type.items.map(spellType).join(', ')})`
}

export function spellFields(fields: readonly Parameter[]): string {
  const spell = ({ unused, mutable, name, type }: Parameter): string =>
    `${unused ? '@unused ' : ''}${mutable ? 'mut ' : ''}${name.text}: ${spellType(type)}`
  return `(${fields.map(spell).join(', ')})`
}

/** All that an implementation must share with its declaration. */
export function spellSignature({ usage, inline, isPublic, name, parameters, result }: FunctionSyntax): string {
  const inputs = parameters.map(({ mutable, type }) => `${mutable ? 'mut ' : ''}${spellType(type)}`)
  return [
    usage.preapprovedAssets ? '@using(preapprovedAssets = true) ' : '',
    inline ? '@inline ' : '',
    isPublic ? 'pub ' : '',
    `fn ${name.text}(${inputs.join(', ')}) -> ${result ? spellType(result) : '()'}`,
  ].join('')
}
