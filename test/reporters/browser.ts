import { existsSync } from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, onTestFinished } from 'vitest';

function installedChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const folders = process.env.PATH.split(path.delimiter);
  const file = names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(existsSync);
  if (!file) throw new Error('These tests need Chromium on the PATH. On Debian: apt-get install chromium');
  return file;
}

/** Starts headless Chromium for the tests of a file. Returns a function that opens a page, offline. */
export function useBrowser() {
  let browser;
  beforeAll(async () => void (browser = await chromium.launch({ executablePath: installedChromium() })));
  afterAll(() => browser?.close());
  return async () => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, offline: true });
    page.setDefaultTimeout(120_000);
    onTestFinished(() => page.close());
    return page;
  };
}
