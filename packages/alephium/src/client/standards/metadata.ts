import { formatValue, isRecord } from '@quoin/core/adapter'
import { QuoinError } from '@quoin/serialization'

/** The JSON that a collection's URI points to. */
export interface CollectionMetadata {
  readonly name: string
  readonly description: string
  /** A URI. */
  readonly image: string
}

/** The JSON that an NFT's URI points to. */
export interface NftMetadata extends Omit<CollectionMetadata, 'description'> {
  readonly description?: string
  readonly attributes?: readonly { readonly trait_type: string; readonly value: string | number | boolean }[]
}

function refuse(path: string, expected: string, found: unknown): never {
  throw new QuoinError('INVALID_METADATA', `${path}: expected ${expected}, got ${formatValue(found, 80)}`, { path })
}

const record = (found: unknown, path: string) => (isRecord(found) ? found : refuse(path, 'an object', found))
const text = (found: unknown, path: string) => (typeof found === 'string' ? found : refuse(path, 'a string', found))
const filled = (found: unknown, path: string) => text(found, path) || refuse(path, 'a string that is not empty', found)

function attributeOf(found: unknown, index: number): NonNullable<NftMetadata['attributes']>[number] {
  const path = `metadata.attributes[${index}]`
  const { trait_type: traitType, value } = record(found, path)
  const isScalar = typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
  return {
    trait_type: filled(traitType, `${path}.trait_type`),
    value: isScalar ? value : refuse(`${path}.value`, 'a string, number or boolean', value),
  }
}

/** Checks parsed JSON against the standard's schema, and gives the fields that it defines. Throws `INVALID_METADATA`. */
export function parseNftMetadata(json: unknown): NftMetadata {
  const { name, image, description = null, attributes = null } = record(json, 'metadata')
  if (attributes !== null && !Array.isArray(attributes)) refuse('metadata.attributes', 'an array', attributes)
  return {
    name: filled(name, 'metadata.name'),
    image: filled(image, 'metadata.image'),
    ...(description !== null && { description: text(description, 'metadata.description') }),
    ...(attributes !== null && { attributes: attributes.map(attributeOf) }),
  }
}

/** As `parseNftMetadata`, for a collection. */
export function parseCollectionMetadata(json: unknown): CollectionMetadata {
  const { name, description, image } = record(json, 'metadata')
  return {
    name: filled(name, 'metadata.name'),
    description: text(description, 'metadata.description'),
    image: filled(image, 'metadata.image'),
  }
}
