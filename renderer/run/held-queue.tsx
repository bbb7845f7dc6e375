// Says why searches wait although none is running.
import { ListX, Play } from 'lucide-react';
import { useConnection } from '../state/host';
import { Button } from '../ui/button';
import { Notice } from '../ui/feedback';
import { searches } from '../ui/format';
import { releaseQueue, stopEverything, useQueue } from './queue';

export function HeldQueue() {
  const count = useQueue(({ waiting }) => waiting.length);
  const held = useQueue((queue) => queue.held);
  const { connected } = useConnection();
  if (count === 0 || (connected && !held)) return null;
  const queue = `The queue holds ${searches(count)}`;
  if (!held) return <Notice tone="info">{queue}, and will go on by itself once the server is back.</Notice>;
  const actions = (
    <>
      <Button icon={ListX} onClick={stopEverything}>
        Empty the queue
      </Button>
      <Button icon={Play} onClick={releaseQueue}>
        Go on with the queue
      </Button>
    </>
  );
  return (
    <Notice tone="info" actions={actions}>
      {queue} from before this window was opened.
    </Notice>
  );
}
