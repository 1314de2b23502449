import type { Instruction, Operation } from './operations.ts';

/** One component of a variable, which the caller loads into a register before each batch. */
export interface ProgramInput {
  readonly name: string;
  readonly component: number;
  readonly register: number;
}

/**
 * A compiled formula: plain data, so a kernel can take it to any thread. Every register holds a
 * scalar and has one writer; vectors and tensors were taken apart when it was compiled.
 */
export interface Program {
  /** Each register's first value, which is its only one if it is a constant. */
  readonly initial: readonly number[];
  readonly inputs: readonly ProgramInput[];
  readonly instructions: readonly Instruction[];
  /** The register of each component of the result. */
  readonly outputs: readonly number[];
}

/** Registers for `execute`, with the constants in place. Register `n` starts at `n * lanes`. */
export function createRegisters({ initial }: Program, lanes: number): Float64Array {
  const registers = new Float64Array(lanes * initial.length);
  for (const [n, value] of initial.entries()) registers.fill(value, n * lanes, (n + 1) * lanes);
  return registers;
}

/** Hands out registers. Asked twice for the same thing, it gives the same register. */
export class ProgramBuilder {
  readonly #initial: number[] = [];
  readonly #inputs: ProgramInput[] = [];
  readonly #instructions: Instruction[] = [];
  readonly #known = new Map<string, number>();

  get registerCount(): number {
    return this.#initial.length;
  }

  constant(value: number): number {
    return this.#once(`constant ${value}`, () => this.#initial.push(value));
  }

  /** The value of a register that holds a constant, and NaN for any other. */
  valueOf(register: number): number {
    return this.#initial[register];
  }

  input(name: string, component: number): number {
    return this.#once(`input ${component} ${name}`, (register) => {
      this.#inputs.push({ name, component, register });
      this.#initial.push(NaN);
    });
  }

  emit(operation: Operation, ...operands: number[]): number {
    return this.#once(`${operation} ${operands}`, (target) => {
      this.#instructions.push({ operation, target, operands });
      for (let k = 0; k < widthOf(operation); k++) this.#initial.push(NaN);
    });
  }

  /** The program, less whatever the outputs do not need. */
  finish(outputs: readonly number[]): Program {
    const needed = new Set(outputs);
    const instructions = this.#instructions
      .toReversed()
      .filter(({ operation, target, operands }) => {
        const written = Array.from({ length: widthOf(operation) }, (_, k) => target + k);
        if (!written.some((register) => needed.has(register))) return false;
        for (const operand of operands) needed.add(operand);
        return true;
      });
    return {
      initial: this.#initial,
      inputs: this.#inputs.filter(({ register }) => needed.has(register)),
      instructions: instructions.reverse(),
      outputs,
    };
  }

  #once(key: string, create: (register: number) => void): number {
    const known = this.#known.get(key);
    if (known !== undefined) return known;
    const register = this.#initial.length;
    create(register);
    this.#known.set(key, register);
    return register;
  }
}

function widthOf(operation: Operation): number {
  return operation === 'eigenvalues' ? 3 : 1;
}
