// Which screen shows. It lives in the address's fragment, so that reloading and the back button work.
import { create } from 'zustand';

export type Screen = 'setup' | 'run' | 'results';

/** Without a project, the list of projects shows. */
interface Route {
  readonly project?: string;
  readonly screen?: Screen;
  readonly run?: string;
}

function readRoute(): Route {
  const [, project, screen, run] = /^#\/([0-9a-f]{16})\/(setup|run|results)(?:\/(run-\d+))?$/.exec(location.hash) ?? [];
  return { project, screen: screen as Screen | undefined, run };
}

export const useRoute = create<Route>(readRoute);

export function hrefOf({ project, screen = 'setup', run }: Route): string {
  return project ? `#/${project}/${screen}${run ? `/${run}` : ''}` : '#/';
}

export function go(route: Route): void {
  location.hash = hrefOf(route);
  useRoute.setState(readRoute());
}

addEventListener('hashchange', () => useRoute.setState(readRoute()));
