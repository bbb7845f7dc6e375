// The calls that a browser answers itself, since its server may be on another machine.
import type { Api } from '../../core/api/calls';

const askBeforeLeaving = (event: BeforeUnloadEvent) => event.preventDefault();

export function browserCalls(): Pick<Api, 'saveFile' | 'setRunState'> {
  return {
    async saveFile({ name, bytes }) {
      const href = URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>]));
      Object.assign(document.createElement('a'), { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
      return true;
    },
    async setRunState({ state }) {
      if (state === 'none') removeEventListener('beforeunload', askBeforeLeaving);
      else addEventListener('beforeunload', askBeforeLeaving);
    },
  };
}
