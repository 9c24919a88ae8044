/** The chain addresses locals, fields and template variables with one byte, and keeps the last value back. */
export const MAX_SLOTS = 255

/** The chain's compiler refuses a longer `while` loop. It has no such rule for `for`. */
export const MAX_WHILE_INSTRUCTIONS = 255

export const MAX_EVENT_FIELDS = 8

// The rest are Quoin's own. They keep time and stack bounded, and lie far above what fits into 32 KB of code.

/** Brackets, blocks, types, parents and inline calls inside one another. */
export const MAX_NESTING = 100

/** Operators and chained calls in one expression. */
export const MAX_OPERATORS = 1000

/** Values in one flattened type. */
export const MAX_TYPE_SIZE = 65_536

/** Instructions in one function, once arrays and inline calls are expanded. This is also the VM's longest jump. */
export const MAX_INSTRUCTIONS = 65_536

/** Errors reported in one run. */
export const MAX_ERRORS = 100
