// The public shape of queries. docs/harness.md describes them for users.

/** `default` counts samples or frames. */
export type QueryFormat = 'time' | 'bytes' | 'default' | 'buffers' | 'percent';

/** What each type of query asks. */
export interface Questions<Amount = bigint> {
  latency: object;
  position: { readonly format: QueryFormat };
  duration: { readonly format: QueryFormat };
  seeking: { readonly format: QueryFormat };
  convert: { readonly format: QueryFormat; readonly value: Amount | null; readonly toFormat: QueryFormat };
  caps: { readonly filter: string };
  'accept-caps': { readonly caps: string };
  allocation: { readonly caps: string };
  drain: object;
  custom: { readonly structure: string };
}

/** An amount is null where it is unknown or has no limit. */
export interface Answers<Amount = bigint> {
  latency: { readonly live: boolean; readonly min: Amount; readonly max: Amount | null };
  position: { readonly value: Amount | null };
  duration: { readonly value: Amount | null };
  seeking: { readonly seekable: boolean; readonly start: Amount | null; readonly stop: Amount | null };
  convert: { readonly value: Amount | null };
  caps: { readonly caps: string };
  'accept-caps': { readonly accepted: boolean };
  /** The APIs of the metas, such as `GstVideoMetaAPI`. */
  allocation: { readonly metas: readonly string[] };
  drain: object;
  custom: { readonly structure: string };
}

export type QueryType = keyof Questions;

type Defaulted = 'format' | 'toFormat' | 'filter' | 'min' | 'max' | 'start' | 'stop';
type Given<Fields> = Omit<Fields, Defaulted> & Partial<Fields>;

export type GivenQuestion<Type extends QueryType> = Given<Questions<number | bigint>[Type]>;
/** `null` leaves the query unanswered. */
export type GivenAnswer<Type extends QueryType> = Given<Answers<number | bigint>[Type]> | null;

/** Gives `undefined` to leave the query to the harness. */
export type Answerer<Type extends QueryType> = (
  question: Questions[Type],
) => GivenAnswer<Type> | undefined | void | Promise<GivenAnswer<Type> | undefined | void>;
