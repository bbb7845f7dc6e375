// Flags that stand for project settings. Their choices, ranges and help come from the project's schema.
import { InvalidArgumentError, Option, type Command } from 'commander';
import * as z from 'zod';
import { projectSchema, searchSchema, type Project } from '../core/formats/project-schema';

export type SearchFlags = Partial<Project['search']> & { modelFormat?: Project['modelFormat'] };

const kebab = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** A value that looks like a number is read as one. */
export function settingOption(name: string, schema: z.ZodType, help = schema.description): Option {
  const inner = schema instanceof z.ZodDefault || schema instanceof z.ZodOptional ? schema.unwrap() : schema;
  if (inner instanceof z.ZodEnum) return new Option(`--${kebab(name)} <name>`, help).choices(inner.options.map(String));
  return new Option(`--${kebab(name)} <number>`, help).argParser((text) => {
    const parsed = schema.safeParse(text.trim() === '' || Number.isNaN(Number(text)) ? text : Number(text));
    if (parsed.success) return parsed.data;
    throw new InvalidArgumentError(`${parsed.error.issues[0].message}.`);
  });
}

export function addSearchFlags(command: Command): Command {
  for (const [name, schema] of Object.entries(searchSchema.shape)) command.addOption(settingOption(name, schema));
  return command.addOption(settingOption('modelFormat', projectSchema.shape.modelFormat));
}

export function withSearchFlags(project: Project, flags: SearchFlags): Project {
  const given = Object.entries(flags).filter(([name, value]) => name in searchSchema.shape && value !== undefined);
  return {
    ...project,
    modelFormat: flags.modelFormat ?? project.modelFormat,
    search: { ...project.search, ...Object.fromEntries(given) },
  };
}
