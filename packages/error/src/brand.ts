type ErrorClass = abstract new (...args: never[]) => Error;

const isInPrototypeChain = Function.prototype[Symbol.hasInstance];

/** Every copy of this module finds the same symbol, so its text must never change. */
const symbolOf = (name: string) => Symbol.for(`uncorded.${name}`);

/**
 * Makes `instanceof` accept the errors of any copy of the class. A program may hold several: two
 * versions, two module formats, or one inside a bundle. The name is given, as minifiers rename.
 */
export function brand(errorClass: ErrorClass, name: string): void {
  const symbol = symbolOf(name);
  mark(errorClass.prototype, name);
  Object.defineProperty(errorClass, Symbol.hasInstance, {
    value(this: ErrorClass, candidate: unknown): boolean {
      // A subclass inherits this method, and must not claim its siblings.
      if (this !== errorClass) return isInPrototypeChain.call(this, candidate);
      return typeof candidate === 'object' && candidate !== null && symbol in candidate;
    },
  });
}

/** Makes `target` an instance of the class that is branded `name`. */
export function mark(target: object, name: string): void {
  Object.defineProperty(target, symbolOf(name), { value: true });
}
