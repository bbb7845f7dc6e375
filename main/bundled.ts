// Where the built parts lie. Every bundle is one folder below dist/.
import { join } from 'node:path';

export const bundled = (...parts: string[]): string => join(import.meta.dirname, '..', ...parts);
