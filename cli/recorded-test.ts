// What `record` runs, as a test with no file and as the text of one.
import { statSync } from 'node:fs';
import path from 'node:path';
import { applicationKind } from '../src/kinds/application/application-kind.js';
import { joinPipeline } from '../src/kinds/pipeline/pipeline-kind.js';
import { quote } from '../src/syntax/write-structure.js';

export interface RecordedTest {
  readonly tool: string | undefined;
  readonly args: readonly string[];
  readonly configs: readonly string[];
}

function flowConfig(pad: string, checksum: string): string {
  const content = checksum === 'none' ? '' : `, buffers-checksum=${checksum}`;
  return `validateflow, pad=${/^[\w:-]+$/.test(pad) ? pad : quote(pad)}, record-buffers=true${content}`;
}

export function recordedTest(
  args: readonly string[],
  isApplication: boolean,
  pads: readonly string[],
  checksum: string,
): RecordedTest {
  return {
    tool: isApplication ? applicationKind.tool : undefined,
    args,
    configs: pads.map((pad) => flowConfig(pad, checksum)),
  };
}

function isFile(word: string): boolean {
  try {
    return statSync(word).isFile();
  } catch {
    return false;
  }
}

/** Relative paths of files start from the test's folder, so that it runs from anywhere. */
function anchored(args: readonly string[], folder: string): string[] {
  return args.map((word, index) => {
    const isOnPath = index === 0 && !word.includes('/');
    return isOnPath || path.isAbsolute(word) || !isFile(word)
      ? word
      : `$(test_dir)/${path.relative(folder, word)}`;
  });
}

/** `folder` is where it is saved. It is undefined where the paths are another machine's. */
export function testText({ tool, args, configs }: RecordedTest, folder: string | undefined): string {
  const items =
    tool === undefined ? [joinPipeline(args)] : folder === undefined ? args : anchored(args, folder);
  const list = (texts: readonly string[]): string =>
    `{\n${texts.map((text) => `    ${quote(text)},\n`).join('')}  }`;
  const flows = configs.map((config) => config.replace('validateflow', '$(validateflow)'));
  return `meta,\n${tool ? `  tool = ${tool},\n` : ''}  args = ${list(items)},\n  configs = ${list(flows)}\n`;
}
