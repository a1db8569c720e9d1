// Reads the files that make up one test, and keeps the variables that they define.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { isMeta, testFields } from '../../scenario/settings.js';
import { asBoolean, asItems, asStructure, optional } from '../../syntax/field-values.js';
import { InputError, type Location } from '../../support/input-error.js';
import { parseStructures } from '../../syntax/parse-structure.js';
import { unprotect } from '../../syntax/protected-text.js';
import { StructureFiles } from '../../syntax/structure-file.js';
import { isString, withoutFields, type Field, type Structure } from '../../syntax/structure.js';
import type { Variables } from '../../syntax/variables.js';
import { findScenario, pathList, scenarioFolders } from './scenario-files.js';
import { setFileVariables } from './variables.js';

export interface ScenarioText {
  /** With its variables still in it. */
  readonly meta: Structure | undefined;
  readonly actions: readonly Structure[];
}

/** One string may hold several structures. */
export function listedStructures(field: Field): Structure[] {
  return asItems(field).flatMap((item) =>
    isString(item.value) ? parseStructures(item.value.text, item.location) : asStructure(item),
  );
}

function withFieldsOf(structure: Structure, { fields }: Structure): Structure {
  const kept = withoutFields(structure, ...fields.map(({ name }) => name));
  return { ...kept, fields: [...kept.fields, ...fields] };
}

export class TestFiles {
  private readonly files: StructureFiles;

  constructor(readonly variables: Variables) {
    this.files = new StructureFiles({
      folders: [...pathList('GST_VALIDATE_TEST_CONFIG_PATH'), ...scenarioFolders()],
      expand: (location) => unprotect(variables.expand(location)),
    });
  }

  get contents(): ReadonlyMap<string, Uint8Array> {
    return this.files.contents;
  }

  /** A test file or a scenario. */
  script(file: string): ScenarioText {
    setFileVariables(this.variables, 'SCENARIO', file);
    const structures = this.withoutGlobals(this.files.read(file));
    const [meta, ...later] = structures.filter(isMeta);
    const second = later.find(({ fields }) => fields.some(({ name }) => testFields.includes(name)));
    if (second)
      throw new InputError(
        `There is a second ${second.name} here. Put all of its fields in the one at line ${meta?.location.line}.`,
        second.location,
      );
    for (const early of structures.slice(0, meta ? structures.indexOf(meta) : 0)) {
      if (early.name === 'set-vars') this.variables.setAll(early);
    }
    return {
      meta: meta && later.reduce(withFieldsOf, meta),
      actions: structures.filter((structure) => !isMeta(structure)),
    };
  }

  /** A list of names or paths. One may have actions, and the others must be `is-config`. */
  scenarios(list: string, from?: Location): ScenarioText {
    const texts = list
      .split(path.delimiter)
      .map((entry) => this.script(findScenario(entry.replace(/->.*/, ''), from)));
    const isConfig = ({ meta }: ScenarioText): boolean =>
      (meta && optional(meta, 'is-config', asBoolean)) ?? false;
    const [main, second] = texts.filter((text) => !isConfig(text));
    if (second)
      throw new InputError(
        `"${list}" names two scenarios with actions. Keep one; others need is-config=true.`,
        from,
      );
    return {
      meta: main?.meta,
      actions: [...texts.filter(isConfig).flatMap(({ actions }) => actions), ...(main?.actions ?? [])],
    };
  }

  /** A list of files, or the configs themselves. `origin` names the variable or option that gave it. */
  configs(list: string | undefined, origin: string): Structure[] {
    if (!list) return [];
    const isInline = /[,=]/.test(list) && !list.split(path.delimiter).every((file) => existsSync(file));
    const resolved = (structures: Structure[]): Structure[] =>
      this.withoutGlobals(structures).map((config) => this.variables.resolve(config));
    if (isInline) return resolved(parseStructures(list, { file: origin, line: 1 }));
    return list
      .split(path.delimiter)
      .filter(Boolean)
      .flatMap((file) => {
        setFileVariables(this.variables, 'CONFIG', file);
        return resolved(this.files.read(file));
      });
  }

  private withoutGlobals(structures: readonly Structure[]): Structure[] {
    for (const structure of structures) {
      if (structure.name === 'set-globals') this.variables.setAll(this.variables.resolve(structure));
    }
    return structures.filter(({ name }) => name !== 'set-globals');
  }
}
