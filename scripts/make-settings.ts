// Writes what is drawn from the project's schema: docs/settings.md, and project.schema.json for editors.
//   node scripts/run-typescript.mjs scripts/make-settings.ts
import { writeFile } from 'node:fs/promises';
import { settingsPage, settingsSchema } from './settings-page';

await writeFile('docs/settings.md', settingsPage());
await writeFile('project.schema.json', settingsSchema());
