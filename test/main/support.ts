// A library in a scratch folder, reached as the GUI reaches it.
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { inject } from 'vitest';
import { createSession } from '../../main/api/session';

export const scratch = () => mkdtempSync(join(inject('scratchRoot'), 't'));
export const bytes = (text) => new TextEncoder().encode(text);
export const text = (data) => new TextDecoder().decode(data);

/** Writes { path: content } below `folder`. Plain objects become JSON. */
export function put(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content.constructor === Object ? JSON.stringify(content) : content);
  }
  return folder;
}

export function clientOf(answer) {
  const call = async (name, args = {}) => {
    const reply = await answer(name, args);
    if ('error' in reply) throw new Error(reply.isUserError ? reply.error : `Not a UserError: ${typeof reply.error}`);
    return reply.value;
  };
  return new Proxy({}, { get: (_, name) => (name === 'then' ? undefined : (args) => call(name, args)) });
}

export function openStore(library = scratch(), examples = undefined) {
  const session = createSession({ library, examples }, {});
  return { library, session, api: clientOf(session.answer) };
}

export async function edit(api, id, changes) {
  const { project, revision } = await api.openProject({ id });
  return api.saveProject({ id, project: { ...project, ...changes }, revision });
}

export const summaryText = (reason, more = {}) =>
  JSON.stringify({
    started: '2030-01-02T03:04:05.000Z',
    seed: 7,
    project: { symmetry: 'P1', subunits: [{ file: 'a.pdb' }], search: { strategy: 'auto', effort: 'quick' } },
    stop: { reason },
    verdict: { kind: 'unique', headline: 'One arrangement fits.' },
    models: [{ chi2: [1.25], target: 1.5 }],
    ...more,
  });

/** The start of an .alm file that names `structure`, followed by one amplitude at two values of s. */
export function almNaming(structure) {
  const int = (...values) => Buffer.from(Int32Array.from(values).buffer);
  const floats = (...values) => Buffer.from(Float32Array.from(values).buffer);
  const record = (...parts) => [int(Buffer.concat(parts).length), ...parts, int(Buffer.concat(parts).length)];
  const name = Buffer.from(structure);
  return Buffer.concat([
    ...record(int(name.length)),
    ...record(name, int(0, 2)),
    ...record(floats(0, 0.1)),
    ...record(floats(1, 0, 1, 0)),
  ]);
}
