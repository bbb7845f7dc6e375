// The project's schema as JSON Schema, and as a page of the manual.
import * as z from 'zod';
import { SYMMETRY_HINT, SYMMETRY_RANGE } from '../core/formats/project/setting-faults';
import { SYMMETRIES } from '../core/maths/point-groups';
import { projectSchema } from '../core/model/settings';

type Schema = z.core.JSONSchema.JSONSchema;

function jsonSchema(): Schema {
  const schema = z.toJSONSchema(projectSchema, { io: 'input' });
  const symmetry = {
    ...(schema.properties?.symmetry as Schema),
    default: 'P1',
    type: 'string' as const,
    enum: [...SYMMETRIES],
  };
  return { ...schema, title: 'RigidSAS project', properties: { ...schema.properties, symmetry } };
}

export const settingsSchema = (): string => `${JSON.stringify(jsonSchema(), undefined, 2)}\n`;

const code = (value: unknown): string => `\`${JSON.stringify(value)}\``;

function valuesOf(schema: Schema): string {
  if (schema.anyOf) return schema.anyOf.map(valuesOf).join(' or ');
  if (schema.const !== undefined) return code(schema.const);
  if (schema.enum) return schema.enum.includes('Pico') ? SYMMETRY_RANGE : schema.enum.map(code).join(', ');
  if (schema.type === 'array')
    return schema.prefixItems
      ? 'three numbers'
      : `a list of ${(schema.items as Schema).type === 'string' ? 'texts' : 'numbers'}`;
  if (schema.type !== 'number' && schema.type !== 'integer')
    return schema.type === 'boolean' ? '`true`, `false`' : 'text';
  if (schema.minimum === Number.MIN_SAFE_INTEGER) return 'a whole number';
  const least = schema.exclusiveMinimum === undefined ? `${schema.minimum}` : `above ${schema.exclusiveMinimum}`;
  return (schema.maximum ?? Infinity) < 1e6
    ? `${least} to ${schema.maximum}`
    : schema.exclusiveMinimum === undefined
      ? `${least} or more`
      : least;
}

function section(path: string, { properties = {}, required = [] }: Schema): string[] {
  const entries = Object.entries(properties as Record<string, Schema>).filter(
    ([name]) => !['$schema', 'formatVersion'].includes(name),
  );
  const inner = (schema: Schema): Schema | undefined =>
    [schema, schema.items as Schema].find((part) => part?.type === 'object');
  const rows = entries.flatMap(([name, schema]) => {
    if (inner(schema)) return [];
    const usual = required.includes(name) ? 'required' : schema.default === undefined ? '' : code(schema.default);
    return [
      `| \`${name}\` | ${usual} | ${valuesOf(schema)}${schema.unit ? `, in ${schema.unit}` : ''} | ${schema.description} |`,
    ];
  });
  const parts = entries.flatMap(([name, schema]) => {
    const part = inner(schema);
    return part ? section(`${path && `${path}.`}${name}${schema.type === 'array' ? '[]' : ''}`, part) : [];
  });
  return [
    `## ${path ? `\`${path}\`` : 'The project'}`,
    '',
    '| Setting | Default | Values | Meaning |',
    '| --- | --- | --- | --- |',
    ...rows,
    '',
    ...parts,
  ];
}

const INTRODUCTION = `# Settings

A project is a folder with a \`project.json\`. Paths are relative to it, and subunits count from 1. This one is complete:

\`\`\`json
{
  "formatVersion": 1,
  "symmetry": "P2",
  "subunits": [{ "file": "trna.pdb" }, { "file": "protein.cif", "start": "origin" }],
  "curves": [{ "file": "trna-dimer.dat", "subunits": [1] }, { "file": "complex.dat", "qMax": 0.3 }],
  "contacts": { "file": "contacts.cnd" }
}
\`\`\`

\`rigidsas inspect FOLDER\` checks a project and all its files. [Formats](formats.md) describes those files, the contacts among them.
Symmetries have SASREF's names: ${SYMMETRY_HINT}

For completion in an editor, point \`"$schema"\` at [project.schema.json](../project.schema.json). That file and this page
are generated from \`core/model/settings.ts\` by \`scripts/make-settings.ts\`.
`;

export const settingsPage = (): string => [INTRODUCTION, ...section('', jsonSchema())].join('\n');
