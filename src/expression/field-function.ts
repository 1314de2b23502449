import { compileFormula, type Scope, type Variable } from './compile.ts';
import { execute } from './operations.ts';
import { createRegisters, type Program, type ProgramInput } from './program.ts';
import { formulaError } from './tokens.ts';

export type FieldFunction = (x: number, y: number, z: number) => number;

const AXES = ['x', 'y', 'z'];

/** The position, as `x`, `y` and `z` or as the vector `coords`. */
export const POSITION_SCOPE: Scope = {
  find(name): Variable | undefined {
    if (name === 'coords') return { components: 3 };
    return AXES.includes(name) ? { components: 1 } : undefined;
  },
  hint: () => 'there are x, y, z and coords',
};

/** The coordinate that an input from `POSITION_SCOPE` stands for. */
export function axisOf({ name, component }: ProgramInput): number {
  return name === 'coords' ? component : AXES.indexOf(name);
}

/** Compiles a formula of the position that gives one number. */
export function compileScalarField(text: string): Program {
  const program = compileFormula(text, POSITION_SCOPE);
  const { length } = program.outputs;
  if (length === 1) return program;
  throw formulaError(text, 1, `the formula must give one number, not ${length} components`);
}

/**
 * A formula of `x`, `y` and `z` as a function. For many points at once, `execute` on the program
 * itself is faster.
 */
export function compileFieldFunction(text: string): FieldFunction {
  const program = compileScalarField(text);
  const { instructions, inputs } = program;
  const registers = createRegisters(program, 1);
  const axes = inputs.map(axisOf);
  const [output] = program.outputs;
  return (x, y, z) => {
    for (let k = 0; k < axes.length; k++) {
      registers[inputs[k].register] = axes[k] === 0 ? x : axes[k] === 1 ? y : z;
    }
    execute(instructions, registers, 1, 1);
    return registers[output];
  };
}
