// These hashes are part of the native format. They guard against accidents, not against attackers.

export function hashText(text: string): number {
  let hash = text.length;
  for (let index = 0; index < text.length; index++) hash = mix(hash, text.charCodeAt(index));
  return hash;
}

/** Folds a safe integer into a 32-bit hash. */
export function hashInteger(hash: number, value: number): number {
  return mix(mix(hash, value >>> 0), Math.floor(value / 2 ** 32));
}

function mix(hash: number, word: number): number {
  let bits = Math.imul(hash ^ word, 0x85ebca6b) + 0x9e3779b9;
  bits = Math.imul(bits ^ (bits >>> 15), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}
