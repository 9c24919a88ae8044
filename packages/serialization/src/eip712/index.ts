export { encodeData, encodeType, hashDomain, hashStruct, hashTypedData } from './hash.js'
export { typedDataFromJson, typedDataToJson } from './json.js'
export { recoverTypedDataAddress, signTypedData } from './sign.js'
export type { Domain, TypeDefinitions, TypedData, ValueOf } from './types.js'
