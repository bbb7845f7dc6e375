// Answers from a person at a terminal: a bad one is explained and asked for again, and Tab completes a file's name.
import { readdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline/promises';
import { isUserError, UserError } from '../../core/errors';
import { answerIn } from '../../core/sasref/answers';
import type { Respondent } from '../../core/sasref/dialog';
import { promptText } from '../../core/sasref/screen';
import type { Screen, Source } from './console';
import { withHome } from './folder';

async function completions(folder: string, typed: string): Promise<[string[], string]> {
  const [, parent, start] = /^(.*[/\\]|)(.*)$/s.exec(typed) ?? [];
  const entries = await readdir(resolve(folder, withHome(parent)), { withFileTypes: true }).catch(() => []);
  const names = entries.map((entry) => entry.name + (entry.isDirectory() ? '/' : ''));
  return [names.filter((name) => name.startsWith(start) && (start || !name.startsWith('.'))), start];
}

export function terminalSource(
  input: NodeJS.ReadableStream,
  output: NodeJS.WritableStream,
  screen: Screen,
  folder: string,
): Source {
  const terminal = createInterface({ input, output, completer: (typed) => completions(folder, typed) });
  // The iterator keeps lines that are typed or pasted ahead of their prompts.
  const lines = terminal[Symbol.asyncIterator]();
  let [ahead, closed] = [0, false];
  terminal.on('line', () => ahead++);
  terminal.on('close', () => (closed = true));
  terminal.on('SIGINT', () => {
    terminal.close();
    output.write('\n');
    process.exit(130);
  });

  async function question(text: string): Promise<string> {
    const [above, prompt] = [text.slice(0, text.lastIndexOf('\n') + 1), text.slice(text.lastIndexOf('\n') + 1)];
    screen.write(above);
    const isWaiting = ahead === 0 && !closed;
    terminal.setPrompt(prompt);
    if (isWaiting) terminal.prompt(true);
    const { done, value } = await lines.next();
    if (done) throw new UserError('\nThe input ended before the last answer, so nothing was run.');
    ahead--;
    (isWaiting ? screen.record : screen.say)(prompt + value);
    return answerIn(value);
  }

  const respondent: Respondent = async (prompt, accept) => {
    for (;;) {
      const answer = await question(promptText(prompt));
      try {
        return await accept(answer);
      } catch (error) {
        if (!isUserError(error)) throw error;
        screen.say(error.message);
      }
    }
  };
  return { respondent, lines: async () => [], leftOver: () => [], close: () => terminal.close() };
}
