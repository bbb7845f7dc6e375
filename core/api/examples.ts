// The examples that come with the program, by the kind of sample that each shows.

export const EXAMPLES = {
  complex: 'A complex',
  flexible: 'A flexible chain',
  hinges: 'Models to refine',
  contrasts: 'A contrast series',
  mixture: 'A titration',
};

export type ExampleName = keyof typeof EXAMPLES;
export const EXAMPLE_NAMES = Object.keys(EXAMPLES) as ExampleName[];
