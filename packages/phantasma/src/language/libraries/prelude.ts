/** Library methods that are written in TOMB. A script gets a copy of those that it uses, under their names here. */
export const PRELUDE = `
contract prelude {
  import Array;
  import Runtime;
  import Storage;

  private Math_sqrt(n: number): number {
    Runtime.expect(n >= 0, "a negative number has no square root");
    local best = n;
    for (local guess = (n + 1) / 2; guess < best; guess = (guess + (n / guess)) / 2) { best = guess; }
    return best;
  }

  private shiftLetters(s: string, first: number, by: number): string {
    if (s == "") { return s; }
    local units = s.toArray();
    for (local i = Array.length(units) - 1; i >= 0; i--) {
      if ((units[i] >= first) && (units[i] < (first + 26))) { units[i] += by; }
    }
    return String.fromArray(units);
  }

  private String_toUpper(s: string): string { return this.shiftLetters(s, 97, -32); }

  private String_toLower(s: string): string { return this.shiftLetters(s, 65, 32); }

  private String_indexOf(s: string, unit: number): number {
    local units = s.toArray();
    for (local i = 0; i < Array.length(units); i++) {
      if (units[i] == unit) { return i; }
    }
    return -1;
  }

  private String_substr(s: string, index: number, length: number): string {
    Runtime.expect((index >= 0) && (length >= 0) && ((index + length) <= s.length()), "substr is out of range");
    if (length == 0) { return ""; }
    local units = s.toArray();
    local part: array<number>;
    for (local i = 0; i < length; i++) { part[i] = units[index + i]; }
    return String.fromArray(part);
  }

  // The VM cannot delete a key.
  private withoutLast(items: array<any>): array<any> {
    local last = Array.length(items) - 1;
    Runtime.expect(last >= 0, "the array is empty");
    local rest: array<any>;
    for (local i = 0; i < last; i++) { rest[i] = items[i]; }
    return rest;
  }

  // The official compiler's field and generator, so that an upgrade keeps the sequence.
  private Random_seed(seed: number) { Storage.write("tomb_rnd_seed", seed); }

  private Random_generate(): number {
    local next = (Storage.read<number>(Runtime.context(), "tomb_rnd_seed") * 16807) % 2147483647;
    this.Random_seed(next);
    return next;
  }
}`

/** The prelude's methods have this before their names, which no method of a user can. */
export const PRELUDE_PREFIX = '0'
