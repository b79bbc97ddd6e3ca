import axe from 'axe-core';
import type { Browser, BrowserContextOptions, Locator } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from './chromium.js';

export const PATIENT = { timeout: 90_000, interval: 100 };
export const PHONE = { viewport: { width: 375, height: 720 }, isMobile: true, hasTouch: true };

let browser: Browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser?.close());

/** A person with a browser of their own. A script error, a breach of the content policy or a request to elsewhere fails the test. */
export async function visitor(url: string, options: BrowserContextOptions = {}) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options });
  context.setDefaultTimeout(PATIENT.timeout);
  const page = await context.newPage();
  const faults: string[] = [];
  page.on('pageerror', ({ message }) => faults.push(message));
  page.on(
    'request',
    (request) => /^(data|blob):/.test(request.url()) || request.url().startsWith(url) || faults.push(request.url()),
  );
  page.on('console', (message) => {
    if (message.type() === 'error' && !message.text().startsWith('Failed to load')) faults.push(message.text());
  });
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });

  const button = (name: string | RegExp, within: Locator = page.locator('body')) =>
    within.getByRole('button', { name, exact: true });
  const sees = (text: string | RegExp, within: Locator = page.locator('body')) =>
    within.getByText(text).filter({ visible: true }).first().waitFor();
  const settled = () =>
    expect.poll(() => page.locator('.loading, :is(.toolbar, .problems) .spinner').count(), PATIENT).toBe(0);
  return {
    page,
    context,
    faults,
    button,
    sees,
    row: (text: string | RegExp) => page.getByRole('row').filter({ hasText: text }),
    menu: (name: string) => page.getByRole('navigation').getByRole('link', { name }).first().click(),
    async signIn(token: string, path = '/') {
      await page.goto(url + path);
      await page.getByLabel('API token').fill(token);
      await button('Sign in').click();
      await page.getByRole('navigation').waitFor();
    },
    /** Follows a link within the console, and waits for the page to say this. */
    async opens(path: string, text: string | RegExp) {
      await page.evaluate((to) => history.pushState(null, '', to), `/console/${path}`);
      await sees(text, page.getByRole('main'));
      await settled();
    },
    async confirms(verb: string) {
      await button(verb).first().click();
      await button(verb, page.getByRole('dialog')).click();
      await page.getByRole('dialog').waitFor({ state: 'detached' });
    },
    /** With the editor's own search, as a person would in a long file. */
    async replaces(text: string, by: string) {
      await page.locator('.cm-content').focus();
      await page.keyboard.press('Control+Home');
      await page.keyboard.press('Control+f');
      await page.keyboard.type(text);
      await page.keyboard.press('Enter');
      await page.keyboard.press('Escape');
      await page.keyboard.insertText(by);
    },
    /** axe finds nothing serious, and nothing is wider than the screen. */
    async isAccessible() {
      await settled();
      if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
      // A live update in the middle of a look can leave axe with half a page, so it may look again.
      const look = () =>
        page.evaluate(async () => {
          const { violations } = await window.axe.run({ resultTypes: ['violations'], preload: false });
          const wide = [document.documentElement, ...document.querySelectorAll('.page, .panel, dialog')];
          return [
            ...violations
              .filter(({ impact }) => impact === 'serious' || impact === 'critical')
              .map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)} ${nodes[0].failureSummary}`),
            ...wide.filter((it) => it.scrollWidth > it.clientWidth).map((it) => `too wide: ${it.className}`),
          ];
        });
      await expect.poll(look, { ...PATIENT, message: page.url() }).toEqual([]);
    },
  };
}
