// The first byte of each value on the wire.
export const INT = 0
export const UINT = 1
export const BUFFER = 2
export const TRUE = 3
export const FALSE = 4
export const ADDRESS = 5
export const CONTRACT = 6
export const OK = 7
export const ERR = 8
export const NONE = 9
export const SOME = 10
export const LIST = 11
export const TUPLE = 12
export const ASCII = 13
export const UTF8 = 14
