// Hints for code that was written for an earlier release, or from its manual.

const GONE: Readonly<Record<string, string>> = {
  fire_event: 'Use fire_rpc_event(id, data) for applications, or emit_event(id, args) for other contracts',
  sha256: 'Use Hash::sha3 or Hash::blake3',
  remove: 'Use shift_remove, which keeps the order, or swap_remove',
  to_public_key_bytes: 'Use to_point().to_bytes()',
  is_normal: 'Leave the check out: a contract only ever sees plain addresses',
}

const OTHER_ARGUMENTS: Readonly<Record<string, string>> = {
  'string.substring': 'With a start and an end, use substring_range',
  'MemoryStorage::new': 'Pass false for memory that ends with the execution, or true to share it within the block',
}

export function replacementOf(name: string): string | undefined {
  return Object.hasOwn(GONE, name) ? `${name} is gone from Silex. ${GONE[name]}` : undefined
}

/** For a built-in, by its key, that once took another number of arguments. */
export function argumentsHint(key: string): string | undefined {
  return Object.hasOwn(OTHER_ARGUMENTS, key) ? OTHER_ARGUMENTS[key] : undefined
}

/** For the types, as they are written, that built-ins once took or gave in place of today's. */
export function conversionHint(expected: string, found: string): string | undefined {
  if (found === `optional<${expected}>`) return 'It may be null: use unwrap(), unwrap_or(value) or expect(message)'
  if (expected === 'bytes' && found === 'u8[]') return 'This takes bytes: use to_bytes()'
  if (expected === 'u8[]' && found === 'bytes') return 'Declare it as bytes, or use to_array()'
  if (expected === 'RistrettoPoint' && found === 'Address') return "This takes the address's key: use to_point()"
  if (expected !== 'MaxSupplyMode') return undefined
  return 'Use MaxSupplyMode::None, MaxSupplyMode::Fixed { max_supply } or MaxSupplyMode::Mintable { max_supply }'
}
