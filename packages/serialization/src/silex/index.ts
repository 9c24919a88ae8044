export { formatAddress, parseAddress, type XelisAddress } from './address.js'
export { type ValueJson, valueFromJson, valueToJson } from './json.js'
export { decodeModule, encodeModule, type SilexModule } from './module.js'
export { decodeValue, encodeValue, type SilexValue } from './value.js'
