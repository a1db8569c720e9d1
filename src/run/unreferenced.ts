// Finds expectation files that no test uses.
import { lstatSync, readdirSync, rmSync, statSync } from 'node:fs';
import path from 'node:path';
import { mediaFolder } from '../content/media-files.js';
import { expectationFile, isExpectationName } from '../expectations/locations.js';
import { variantFolder } from '../expectations/variants.js';
import { keepsMedia } from '../flow/content-options.js';
import { namesIn } from '../expectations/temporary-files.js';
import { hasWildcard } from '../flow/pad-pattern.js';
import { displayPath } from '../support/display-path.js';
import { fileError } from '../support/file-error.js';
import { isSuiteFile, suiteExtensions } from '../support/suite-names.js';
import { findFiles, testExtension } from './find-tests.js';
import { isSuccess, type Message, type SuiteResult } from './outcome.js';
import { nameOfTest, planTest, type PlanOptions, type TestPlan, type TestSource } from './plan/test-plan.js';
import { ownFolderOf } from './suites/load-suite.js';

export const unreferencedModes = ['warn', 'fail', 'delete'] as const;

export interface UnreferencedSearch extends PlanOptions {
  readonly mode: (typeof unreferencedModes)[number];
  /** As given on the command line. */
  readonly paths: readonly string[];
  /** `--filter` or `--shard` left tests out. */
  readonly isSelection: boolean;
  /** The tests of the run. */
  readonly sources: readonly TestSource[];
  /** Of all the variants, only the files of this one are looked at. */
  readonly variant?: string;
}

/** The expectations in a folder, and the folders of their reference media, which may outlive them. */
function storedIn(folder: string): string[] {
  return namesIn(folder)
    .filter((name) => isExpectationName(name.replace(/\.media$/, '')))
    .map((name) => path.join(folder, name));
}

/** The `NAME/flow-expectations` folders below `root` that have no `NAME.validatetest`. */
function foldersWithoutTest(root: string): string[] {
  return readdirSync(root, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name !== 'node_modules' && !entry.name.startsWith('.'))
    .flatMap(({ name }) => {
      if (name !== 'flow-expectations') return foldersWithoutTest(path.join(root, name));
      return lstatSync(root + testExtension, { throwIfNoEntry: false }) ? [] : path.join(root, name);
    });
}

/** A suite has a folder for each of its tests, and those of tests that it no longer makes are among them. */
function foldersBelow(root: string): string[] {
  const folders = namesIn(root)
    .map((name) => path.join(root, name))
    .filter((entry) => lstatSync(entry).isDirectory());
  return folders.flatMap((folder) => [folder, ...foldersBelow(folder)]);
}

const isVariantFolder = (folder: string): boolean =>
  folder === variantFolder(path.join(folder, '../..'), path.basename(folder));

function remove(file: string): Message {
  try {
    rmSync(file, { recursive: file.endsWith('.media') });
    return { level: 'note', text: `Deleted ${displayPath(file)}, which no test uses.` };
  } catch (error) {
    return { level: 'error', text: fileError('delete', file, error).message };
  }
}

/** The base expectations that a test may use, whichever of its pads appear. */
function mayUse({ flows }: TestPlan): string[] {
  return flows.flatMap(({ expectationsDir, pad, options }) => {
    if (hasWildcard(pad)) return storedIn(expectationsDir);
    const file = expectationFile(expectationsDir, pad);
    return keepsMedia(options) ? [file, mediaFolder(file)] : file;
  });
}

/** The expectations that the tests beside these, which did not run, may use. */
function usedByNeighbours(files: readonly string[], options: PlanOptions): string[] {
  const neighbours = findFiles(
    [...new Set(files.map((file) => path.dirname(file)))],
    [testExtension, ...suiteExtensions],
  ).filter((file) => !files.includes(file) && !isSuiteFile(file));
  return neighbours.flatMap((file) => {
    try {
      return mayUse(planTest({ file }, options));
    } catch {
      return [];
    }
  });
}

export function reportUnreferenced(
  { tests, notRun }: Pick<SuiteResult, 'tests' | 'notRun'>,
  search: UnreferencedSearch,
): Message[] {
  const { mode, paths, isSelection, variant, sources } = search;
  const skips = sources.filter(({ inSuite }) => inSuite?.skipReason !== undefined);
  // A test that broke off, or was skipped for a missing plugin, has not shown which files it uses.
  const isComplete = ({ file, outcome, flows }: (typeof tests)[number]): boolean =>
    isSuccess(outcome) &&
    (outcome === 'passed' || flows.length > 0 || skips.some((test) => nameOfTest(test) === file));
  if (isSelection || notRun.length > 0 || !tests.every(isComplete)) {
    return [
      {
        level: 'warning',
        text: '--unreferenced did nothing, because this run was partial: it needs every test to run and to pass.',
      },
    ];
  }
  const files = [...new Set(sources.map(({ file }) => file!))];
  const plans = sources.filter((test) => !skips.includes(test)).map((test) => planTest(test, search));
  const roots = paths
    .filter((root) => statSync(root, { throwIfNoEntry: false })?.isDirectory())
    .map((root) => path.resolve(root));
  const ownFolders = new Set([
    ...plans.map(({ expectationsDir }) => expectationsDir),
    ...files
      .filter(isSuiteFile)
      .flatMap((file) => foldersBelow(ownFolderOf(file)))
      .filter((folder) => !isVariantFolder(folder)),
    // Leaves out ROOT/flow-expectations. Its test would be ROOT.validatetest, which is outside this run.
    ...roots.flatMap((root) => foldersWithoutTest(root).filter((folder) => path.dirname(folder) !== root)),
  ]);
  const chosenFolders = plans.flatMap(({ flows }) => flows.map(({ expectationsDir }) => expectationsDir));
  const used = new Set([
    ...tests.flatMap(({ flows }) =>
      flows.flatMap(({ expectationFile: file, media, status }) =>
        media || status === 'recorded' ? [file, mediaFolder(file)] : file,
      ),
    ),
    ...usedByNeighbours(files, search),
    ...skips.flatMap(({ expectationsDir }) =>
      [expectationsDir!, ...foldersBelow(expectationsDir!)].flatMap(storedIn),
    ),
    // A run of a variant does not show which base files other runs need.
    ...(variant === undefined ? [] : plans.flatMap(mayUse)),
  ]);
  const unusedIn = (folder: string): { file: string; folder: string }[] => {
    const ofVariant = variant === undefined ? [] : storedIn(variantFolder(folder, variant));
    const ofNeighbours = new Set(ofVariant.length > 0 ? usedByNeighbours(files, search) : []);
    return [
      ...storedIn(folder),
      ...ofVariant.filter((file) => !ofNeighbours.has(path.join(folder, path.basename(file)))),
    ]
      .filter((file) => !used.has(file))
      .map((file) => ({ file, folder }));
  };

  return [...new Set([...ownFolders, ...chosenFolders])]
    .flatMap(unusedIn)
    .sort((a, b) => (a.file < b.file ? -1 : 1))
    .map(({ file, folder }): Message => {
      // Tests outside this run may share a folder that a config chose, or one that is reached through a link.
      const isOwn =
        ownFolders.has(folder) &&
        ![path.dirname(file), folder, path.dirname(folder)].some((part) => lstatSync(part).isSymbolicLink());
      if (mode === 'delete' && isOwn) return remove(file);
      const fix = isOwn
        ? 'Delete it with --unreferenced delete.'
        : 'Other tests may share its folder, so it is never deleted for you.';
      return {
        level: mode === 'fail' ? 'error' : 'warning',
        text: `No test uses ${displayPath(file)}. ${fix}`,
      };
    });
}
