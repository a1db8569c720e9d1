// What the inputs and the outputs of a harness share.
import type { Connection } from '../gst/harness/connection.js';
import { setPlainProperty } from '../gst/harness/elements.js';
import { answerQueries, askPeer } from '../gst/harness/queries.js';
import type { Pad } from '../gst/pad.js';
import { InputError, messageOf } from '../support/input-error.js';
import { checkedText, checkedValue } from './arguments.js';
import { takeFirst } from './outbox.js';
import type { Answerer, Answers, GivenAnswer, GivenQuestion, QueryType } from './query-types.js';
import { checkedAnswer, checkedQueryType, checkedQuestion, travelsWithData } from './query-arguments.js';
import type { HarnessPort } from './port-types.js';
import type { Session } from './session.js';
import type * as Api from './values.js';

export abstract class Port implements HarnessPort {
  isRemoved = false;
  private readonly answerers = new Map<QueryType, (question: object) => unknown>();

  constructor(
    readonly connection: Connection,
    protected readonly session: Session,
  ) {}

  async setProperty(name: string, value: Api.PlainValue): Promise<void> {
    checkedValue(name, value);
    await this.callNow(`${checkedText('property', name)} to be set`, () =>
      setPlainProperty(this.peer, name, value),
    );
  }

  async getProperty(name: string): Promise<Api.PlainValue | null> {
    return this.callNow(`${checkedText('property', name)} to be read`, () => this.peer.get(name));
  }

  async query<Type extends QueryType>(
    type: Type,
    question?: GivenQuestion<Type>,
  ): Promise<Answers[Type] | undefined> {
    this.check();
    const fields = checkedQuestion(checkedQueryType(type), question ?? {});
    const ask = (): Promise<object | undefined> => askPeer(this.connection.own.address, type, fields);
    return (await this.sendQuery(type, ask)) as Answers[Type] | undefined;
  }

  answerQuery<Type extends QueryType>(type: Type, answer: GivenAnswer<Type> | Answerer<Type>): void {
    this.check();
    checkedQueryType(type);
    if (typeof answer !== 'function' && answer !== null) checkedAnswer(type, answer);
    if (!this.answerers.has(type)) this.holdQueries(type);
    this.answerers.set(
      type,
      typeof answer === 'function' ? (answer as (question: object) => unknown) : () => answer,
    );
  }

  async remove(): Promise<void> {
    const removal = this.callNow('the pad to be removed', () => this.connection.close());
    this.isRemoved = true;
    await removal;
  }

  protected sendQuery<T>(type: QueryType, ask: () => Promise<T>): Promise<T> {
    if (travelsWithData(type))
      throw new InputError(`The query "${type}" only travels downstream. Ask it at an input.`);
    return this.session.call(`the answer to ${type}`, ask);
  }

  protected check(): void {
    this.session.waiting.check();
    this.rejectIfRemoved();
  }

  protected rejectIfRemoved(): void {
    if (this.isRemoved) throw new InputError(`"${this.connection.own.name}" was removed from the harness.`);
  }

  protected nextEvent(
    events: Api.ReceivedEvent[],
    type: string | undefined,
    options: Api.WaitOptions | undefined,
  ): Promise<Api.ReceivedEvent> {
    const what = type === undefined ? 'an event' : `the event "${checkedText('type', type)}"`;
    return this.until(what, options, () => (this.session.waiting.checkFailure(), takeFirst(events, type)));
  }

  protected until<T>(
    what: string,
    options: Api.WaitOptions | undefined,
    find: () => T | undefined,
  ): Promise<T> {
    const { session, connection } = this;
    const { name } = connection.own;
    const where = name === 'input' || name === 'output' ? '' : ` at "${name}"`;
    return session.until(what + where, session.timeoutOf(options), () => {
      const found = find();
      if (found !== undefined || session.waiting.isOver) return found;
      this.rejectIfRemoved();
      if (connection.isMissing) throw new InputError(connection.absence);
      return undefined;
    });
  }

  /** Without starting the elements. */
  private callNow<T>(what: string, run: () => Promise<T>): Promise<T> {
    this.check();
    return this.session.callAsIs(what, run);
  }

  private get peer(): Pad {
    const { peer } = this.connection;
    if (peer) return peer;
    throw new InputError(this.connection.absence);
  }

  private holdQueries(type: QueryType): void {
    const { waiting, timeout } = this.session;
    const answer = async (question: object): Promise<object | null | undefined> => {
      if (waiting.isOver) return undefined;
      const answering = Promise.resolve(this.answerers.get(type)!(question));
      const given = await waiting.within(`your answer to ${type}`, timeout, answering);
      return given === undefined || given === null ? given : checkedAnswer(type, given);
    };
    answerQueries(this.connection.own.address, type, answer, (error) =>
      waiting.fail(`Answering the query "${type}" failed: ${messageOf(error)}`),
    );
  }
}
