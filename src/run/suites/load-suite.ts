// Reads a suite file, and finds its media and scenarios. It needs no GStreamer.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { importModule } from '../../support/import-module.js';
import { InputError, locating, messageOf, type Location } from '../../support/input-error.js';
import { checkDefinition } from './check-definition.js';
import { defineSuite, type SuiteDefinition, type SuitePipeline } from './define-suite.js';
import { findMedia, type SuiteMedia } from './suite-media.js';
import { readSuiteScenario, type SuiteScenario } from './suite-scenario.js';

export interface OwnPipeline extends Omit<SuitePipeline, 'scenarios'> {
  readonly name: string;
  readonly scenarios: readonly SuiteScenario[];
}

export interface Suite extends Omit<SuiteDefinition, 'media' | 'scenarios' | 'pipelines'> {
  readonly file: string;
  /** Where `defineSuite` is called. */
  readonly location: Location;
  readonly content: Uint8Array;
  readonly media: readonly SuiteMedia[];
  readonly scenarios: readonly SuiteScenario[];
  readonly pipelines: readonly OwnPipeline[];
}

/** `NAME.suite`, beside `NAME.suite.ts`. */
export const ownFolderOf = (file: string): string => file.slice(0, -path.extname(file).length);

function readScenarios(names: readonly string[], folder: string, logsDir: string): SuiteScenario[] {
  const scenarios = names.map((name) => readSuiteScenario(name, folder, logsDir));
  const twin = scenarios.find(
    ({ name }, index) => scenarios.findIndex((other) => other.name === name) < index,
  );
  if (twin) throw new InputError(`Two scenarios are named ${twin.name}. Remove or rename one.`);
  return scenarios;
}

/** `file` is absolute. */
export async function loadSuite(file: string, logsDir: string): Promise<Suite> {
  let content: Buffer, exported: Record<string, unknown>;
  try {
    content = readFileSync(file);
    exported = await importModule(file, { defineSuite });
  } catch (error) {
    throw new InputError(`This suite cannot be loaded: ${messageOf(error)}`, { file, line: 1 });
  }
  const line =
    content
      .toString()
      .split('\n')
      .findIndex((text) => text.includes('defineSuite(')) + 1;
  const location = { file, line: Math.max(line, 1) };
  return locating(location, () => {
    const definition = checkDefinition(Object.hasOwn(exported, 'default') ? exported.default : undefined);
    const folder = path.dirname(file);
    const places = { folder, ownFolder: ownFolderOf(file), mediaInfoDir: definition.mediaInfoDir };
    const pipelines = Object.entries(definition.pipelines ?? {}).map(([name, given]): OwnPipeline => {
      const own = typeof given === 'string' ? { pipeline: given } : given;
      return { ...own, name, scenarios: readScenarios(own.scenarios ?? [], folder, logsDir) };
    });
    const scenarios = readScenarios(definition.scenarios ?? [], folder, logsDir);
    const media = findMedia(definition.media ?? [], places);
    return { ...definition, file, location, content, media, scenarios, pipelines };
  });
}
