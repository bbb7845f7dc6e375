// The pool, on stand-ins for threads that answer over a channel.
import { expose } from 'comlink';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { Pool } from '../../../core/backends/cpu/pool';

function poolOf(size, whilePaused = undefined) {
  const [threads, begun] = [[], []];
  function spawnWorker() {
    const { port1, port2 } = new MessageChannel();
    const thread = { given: undefined, terminated: false };
    threads.push(thread);
    const service = {
      load: (given) => void (thread.given = given),
      work: (name) => (begun.push(name), name === 'endless' ? new Promise(() => {}) : `${name} ${thread.given}`),
    };
    expose(service, port2);
    return { endpoint: port1, onFailure() {}, terminate: () => ((thread.terminated = true), port1.close()) };
  }
  return { pool: new Pool({ spawnWorker }, size, whilePaused), threads, begun };
}

it('gives up running and waiting jobs at once, and goes on with a thread that has been given all that the old one had', async () => {
  const { pool, threads, begun } = poolOf(1);
  await pool.onEach((worker) => worker.load('problem'));
  const jobs = Promise.allSettled(['endless', 'waiting'].map((name) => pool.run((worker) => worker.work(name))));
  await expect.poll(() => begun).toEqual(['endless']);
  pool.cancel('stopped');
  expect((await jobs).map(({ reason }) => reason)).toEqual(['stopped', 'stopped']);
  expect(await pool.run((worker) => worker.work('next'))).toBe('next problem');
  expect([begun, threads.map(({ terminated }) => terminated)]).toEqual([
    ['endless', 'next'],
    [true, false],
  ]);
  pool.close();
});

it('begins no job while it is paused', async () => {
  let goOn;
  const paused = new Promise((resolve) => (goOn = resolve));
  const { pool } = poolOf(2, () => paused);
  const asked = [];
  const job = pool.run((worker) => (asked.push('job'), worker.work('job')));
  await nextTurn();
  expect(asked).toEqual([]);
  goOn();
  expect(await job).toMatch(/^job/);
  pool.close();
});
