// Unpacks the .lzma format, which keeps the single HTML file a quarter smaller than gzip does.
// The libraries for it take half a second or more for the wasm module, at every start.

const HEADER_BYTES = 13;
/** Probabilities have 11 bits, and move a 32nd of the way at each use. */
const CERTAIN = 2048;
/** The state remembers the last few kinds of packet; below this one the last was a literal. */
const FIRST_STATE_AFTER_MATCH = 7;
const STATES = 12;
const MAX_POSITION_STATES = 16;

const model = (size: number): Uint16Array => new Uint16Array(size).fill(CERTAIN / 2);

class RangeDecoder {
  /** Range and code. In an array, because engines box fields that outgrow 31 bits. */
  private readonly registers = new Uint32Array([0xffffffff, 0]);
  private next = HEADER_BYTES + 5;

  constructor(private readonly input: Uint8Array) {
    this.registers[1] = new DataView(input.buffer, input.byteOffset).getUint32(HEADER_BYTES + 1);
  }

  bit(odds: Uint16Array, index: number): number {
    const { registers } = this;
    const ofZero = odds[index]!;
    const border = (registers[0]! >>> 11) * ofZero;
    const bit = registers[1]! < border ? 0 : 1;
    if (bit === 0) {
      registers[0] = border;
      odds[index] = ofZero + ((CERTAIN - ofZero) >> 5);
    } else {
      registers[0]! -= border;
      registers[1]! -= border;
      odds[index] = ofZero - (ofZero >> 5);
    }
    this.refill();
    return bit;
  }

  /** Bits with even odds. */
  plain(bits: number): number {
    const { registers } = this;
    let value = 0;
    for (let count = 0; count < bits; count++) {
      registers[0]! >>>= 1;
      const bit = registers[1]! < registers[0]! ? 0 : 1;
      registers[1]! -= bit * registers[0]!;
      value = 2 * value + bit;
      this.refill();
    }
    return value;
  }

  /** The highest bit first; each has odds of its own for the bits before it. `node` holds those already read. */
  tree(odds: Uint16Array, base: number, bits: number, node = 1): number {
    while (node < 1 << bits) node = 2 * node + this.bit(odds, base + node);
    return node - (1 << bits);
  }

  reversedTree(odds: Uint16Array, base: number, bits: number): number {
    const forward = this.tree(odds, base, bits);
    let value = 0;
    for (let place = 0; place < bits; place++) value = 2 * value + ((forward >> place) & 1);
    return value;
  }

  /** A byte just after a match has other odds for as long as it agrees with the byte that would have come next. */
  byteAfterMatch(odds: Uint16Array, base: number, predicted: number): number {
    let node = 1;
    for (let place = 7; place >= 0; place--) {
      const expected = (predicted >> place) & 1;
      node = 2 * node + this.bit(odds, base + 256 * (1 + expected) + node);
      if ((node & 1) !== expected) break;
    }
    return this.tree(odds, base, 8, node);
  }

  /** From 2 to 273. */
  length(odds: Uint16Array, position: number): number {
    if (this.bit(odds, 0) === 0) return 2 + this.tree(odds, 2 + 16 * position, 3);
    if (this.bit(odds, 1) === 0) return 10 + this.tree(odds, 10 + 16 * position, 3);
    return 18 + this.tree(odds, 258, 8);
  }

  private refill(): void {
    const { registers } = this;
    if (registers[0]! >= 1 << 24) return;
    registers[0]! <<= 8;
    registers[1] = (registers[1]! << 8) | this.input[this.next++]!;
  }
}

/** The header must state the unpacked size. */
export function unpackLzma(input: Uint8Array): Uint8Array<ArrayBuffer> {
  const settings = input[0]!;
  const [contextBits, literalPositionBits] = [settings % 9, Math.floor(settings / 9) % 5];
  const positionMask = (1 << Math.floor(settings / 45)) - 1;
  const output = new Uint8Array(new DataView(input.buffer, input.byteOffset).getUint32(5, true));
  const decoder = new RangeDecoder(input);

  const literals = model(768 << (contextBits + literalPositionBits));
  const [isMatch, isLong] = [model(STATES * MAX_POSITION_STATES), model(STATES * MAX_POSITION_STATES)];
  const [isRepeat, isOlder] = [model(STATES), model(3 * STATES)];
  const [newLengths, repeatLengths] = [model(514), model(514)];
  const [slots, nearDistances, lowBits] = [model(256), model(128), model(16)];

  function newDistance(length: number): number {
    const slot = decoder.tree(slots, 64 * Math.min(length - 2, 3), 6);
    if (slot < 4) return slot;
    const bits = (slot >> 1) - 1;
    const least = (2 | (slot & 1)) << bits;
    if (slot < 14) return least + decoder.reversedTree(nearDistances, least - slot, bits);
    return least + 16 * decoder.plain(bits - 4) + decoder.reversedTree(lowBits, 0, 4);
  }

  /** The last four distances, less one, the newest first. */
  const recent = new Int32Array(4);
  function useDistance(distance: number, replacing: number): void {
    for (let age = replacing; age > 0; age--) recent[age] = recent[age - 1]!;
    recent[0] = distance;
  }

  for (let at = 0, state = 0; at < output.length;) {
    const position = at & positionMask;
    const afterLiteral = state < FIRST_STATE_AFTER_MATCH;
    if (decoder.bit(isMatch, state * MAX_POSITION_STATES + position) === 0) {
      const previous = at > 0 ? output[at - 1]! : 0;
      const base = 768 * (((at & ((1 << literalPositionBits) - 1)) << contextBits) + (previous >> (8 - contextBits)));
      output[at] = afterLiteral
        ? decoder.tree(literals, base, 8)
        : decoder.byteAfterMatch(literals, base, output[at - recent[0]! - 1]!);
      at++;
      state = Math.max(0, state - (state < 10 ? 3 : 6));
      continue;
    }
    let length = 1;
    if (decoder.bit(isRepeat, state) === 0) {
      length = decoder.length(newLengths, position);
      useDistance(newDistance(length), 3);
      state = afterLiteral ? 7 : 10;
    } else {
      let age = 0;
      while (age < 3 && decoder.bit(isOlder, 3 * state + age) === 1) age++;
      useDistance(recent[age]!, age);
      const isOneByte = age === 0 && decoder.bit(isLong, state * MAX_POSITION_STATES + position) === 0;
      if (!isOneByte) length = decoder.length(repeatLengths, position);
      state = afterLiteral ? (isOneByte ? 9 : 8) : 11;
    }
    for (const end = at + length, back = recent[0]! + 1; at < end; at++) output[at] = output[at - back]!;
  }
  return output;
}
