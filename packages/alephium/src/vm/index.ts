export { debugMessageOf } from '../client/events.js'
export { methodWithSelector } from '../client/selectors.js'
export { type CallSetting, callContract, callScript } from './calls.js'
export { type Code, codeOf, decodeCode } from './code.js'
export { codeGas, GAS, hashGas } from './gas.js'
export type { Inspector } from './inspector.js'
export * from './limits.js'
export { mapEntryCode } from './map-entry.js'
export { inNodeOrder } from './node-order.js'
export { showAlph } from './notation.js'
export * from './outcome.js'
export { assetOutputs } from './outputs.js'
export { runAssetScript, runScript } from './run.js'
export {
  type DescribedCall,
  type Describer,
  inspectorFor,
  toClientFailure,
  toMovement,
} from './tracing.js'
export { describeFailure, type Fixture, testContract, type UnitTest, type UnitTestSuccess } from './unit-test.js'
export * from './world.js'
