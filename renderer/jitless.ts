// Imported first by the page and by each worker: zod would otherwise try eval, which the security policy forbids.
import { config } from 'zod';

config({ jitless: true });
