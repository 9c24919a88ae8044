const rank = (version: string): number => version.split('.').reduce((sum, part) => sum * 1000 + Number(part), 0)

/** Whether a `rellVersion` is `first` or later. A project that names none has today's. */
export const isSince = (version: string | undefined, first: string): boolean =>
  version === undefined || rank(version) >= rank(first)
