import type { ClientChannel } from 'ssh2';

const ANSWER_MS = 30_000;
const MAX_ANSWER = 8 * 1024 * 1024;
const LONGEST_PROMPT = 400;

const PROMPT = /^[\w./:@-]+(\([\w./:-]+\))?[>#] ?$/;
const MORE = /(<--- More --->|--More--) *$/;
const QUESTION = /(\[confirm\]|\[yes\/no\]:?|\[Y\]es ?\/ ?\[N\]o:?|\[A\]sk later:|\]\?|password:) *$/i;
/** A log message, as `terminal monitor` shows them, and what the revert timer announces. */
const ASIDE = /%[\w-]+-\d-\w+:|^Rollback Confirmed Change: Rollback will|^Enter "configure confirm"/;

/** Gives the keys to send, or nothing for a question that was not expected. */
export type Answerer = (question: string) => string | undefined;

/** The device asked something that we have no answer to. */
export class UnexpectedQuestion extends Error {}

/** An interactive session, one command at a time. */
export class Terminal {
  prompt = '';
  private text = '';
  /** Its end, since the last answer. Looking at a long text would copy it whole for each piece that comes. */
  private tail = '';
  private isClosed = false;
  private notify?: () => void;

  constructor(private readonly channel: ClientChannel) {
    channel.on('data', (chunk: Buffer) => {
      const piece = chunk.toString('latin1');
      if (this.text.length <= MAX_ANSWER) this.text += piece;
      this.tail = (this.tail + piece).slice(-LONGEST_PROMPT);
      this.notify?.();
    });
    channel.on('close', () => {
      this.isClosed = true;
      this.notify?.();
    });
  }

  /** Waits out the banner. A line of it can look like a prompt, so the device must also echo a comment. */
  async begin(): Promise<void> {
    await this.until('', () => undefined, ANSWER_MS);
    await this.send('! glacis');
  }

  /** Returns what the device printed between the command and its next prompt. */
  async send(command: string, answer: Answerer = () => undefined, limitMs = ANSWER_MS): Promise<string> {
    if (/[^ -~]|\?/.test(command)) throw new UnexpectedQuestion('it holds a character that a terminal would act on');
    this.text = this.tail = '';
    this.channel.write(`${command}\n`);
    const lines = (await this.until(command, answer, limitMs)).split('\n').slice(1, -1);
    return lines.filter((line) => !ASIDE.test(line)).join('\n');
  }

  private async until(command: string, answer: Answerer, limitMs: number): Promise<string> {
    const deadline = performance.now() + limitMs;
    let isEchoed = command === '';
    for (;;) {
      if (this.text.length > MAX_ANSWER) throw new Error('it sends too much');
      // Only the start of a line is echoed for certain: its end may be scrolled, or starred out.
      const echo = isEchoed ? -1 : this.text.indexOf(command.slice(0, 6));
      isEchoed ||= echo >= 0 && this.text.includes('\n', echo);
      const tail = clean(this.tail);
      const last = tail.slice(tail.lastIndexOf('\n') + 1);
      if (isEchoed && PROMPT.test(last)) {
        this.prompt = last.trim();
        return clean(this.text);
      }
      if (isEchoed && (MORE.test(last) || QUESTION.test(last))) {
        const keys = MORE.test(last) ? ' ' : answer(last.trim());
        if (keys === undefined) throw new UnexpectedQuestion(`it asks: ${last.trim()}`);
        this.tail = '';
        this.channel.write(keys);
      }
      if (this.isClosed) throw new Error('the connection was lost');
      // Something that was announced may have buried the prompt. An empty line brings it back.
      const isBuried = isEchoed && last === '' && ASIDE.test(tail.trimEnd().split('\n').at(-1)!) && /#/.test(tail);
      const hasNews = await this.news(isBuried ? 1000 : deadline - performance.now());
      if (performance.now() >= deadline) throw new Error('it does not answer');
      if (!hasNews && isBuried) this.channel.write('\n');
    }
  }

  private news(limitMs: number): Promise<boolean> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => resolve(false), Math.max(1, limitMs));
      this.notify = () => {
        clearTimeout(timer);
        resolve(true);
      };
    });
  }
}

function clean(text: string): string {
  return (
    text
      // eslint-disable-next-line no-control-regex
      .replace(/(<--- More --->|--More--) ?(\r +\r|\x08+ +\x08+)|\x1b\[[\d;]*[A-Za-z]|[\0\x07\x08]/g, '')
      .replace(/\r/g, '')
  );
}
