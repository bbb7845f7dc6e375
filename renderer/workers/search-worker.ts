// One thread of a search.
import '../jitless';
import { serveWorker } from '../../core/run/worker';

serveWorker(self);
