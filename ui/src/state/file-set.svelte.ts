/** The files that the person brings, and what they have said about them. */

import * as backend from "../backend";
import type { FileAnswers } from "../bindings/FileAnswers";
import type { FileRow } from "../bindings/FileRow";
import type { FilesCard } from "../bindings/FilesCard";
import type { ListKind } from "../bindings/ListKind";
import { isUnanswered } from "../logic/files";
import { explain } from "../logic/problem";

type Kinds = Record<string, ListKind>;

/** Paths and answers that the engine has accepted together, and what it made of them. */
interface Reading {
  paths: string[];
  kinds: Kinds;
  card: FilesCard | undefined;
}

export class FileSet {
  /** What is in the field for the old address. */
  owner = $state("");
  /** Why the files that were last added were turned away. */
  refusals = $state.raw<string[]>([]);
  /** Why the last answer was not taken, and which file it was about. */
  mistake = $state.raw<{ key: string; message: string }>();
  #reading = $state.raw<Reading>({ paths: [], kinds: {}, card: undefined });
  /** Answers that are on their way to the engine. */
  #sent = $state.raw<Kinds>({});
  #waiting = $state(0);
  #queue = Promise.resolve();

  get paths(): string[] {
    return this.#reading.paths;
  }

  get card(): FilesCard | undefined {
    return this.#reading.card;
  }

  get busy(): boolean {
    return this.#waiting > 0;
  }

  /** The first file whose question holds up the move. */
  get unanswered(): FileRow | undefined {
    return this.card?.files.find(isUnanswered);
  }

  get answers(): FileAnswers {
    return { kinds: this.#reading.kinds, owner: (this.card?.wants_owner ? this.owner.trim() : "") || null };
  }

  kindOf(row: FileRow): ListKind | null {
    return this.#sent[row.key] ?? row.kind;
  }

  add(paths: string[]): Promise<void> {
    if (paths.length === 0) return this.#queue;
    if (!this.busy) this.refusals = [];
    return this.#inTurn(async () => {
      const fresh = paths.filter((path, index) => !this.paths.includes(path) && paths.indexOf(path) === index);
      this.#reading = await this.#admit(this.#reading, fresh);
    });
  }

  /** Forgets its answers too, so that a file that is put right and added again is asked about again. */
  remove(path: string): Promise<void> {
    if (!this.busy) this.refusals = [];
    return this.#inTurn(async () => {
      const isKept = (key: string) => this.card?.files.some((row) => row.key === key && row.given !== path);
      const kinds = Object.fromEntries(Object.entries(this.#reading.kinds).filter(([key]) => isKept(key)));
      const others = this.paths.filter((other) => other !== path);
      this.#reading = await this.#admit({ paths: [], kinds, card: undefined }, others);
    });
  }

  answer(key: string, kind: ListKind): Promise<void> {
    this.#sent = { ...this.#sent, [key]: kind };
    return this.#inTurn(async () => {
      this.mistake = undefined;
      try {
        this.#reading = await read(this.paths, { ...this.#reading.kinds, [key]: kind });
      } catch (error) {
        this.mistake = { key, message: explain(error) };
      }
    });
  }

  /** The engine refuses a set as a whole, so a refused set is halved until only the bad files are left out. */
  async #admit(before: Reading, paths: string[]): Promise<Reading> {
    if (paths.length === 0) return before;
    try {
      return await read([...before.paths, ...paths], before.kinds);
    } catch (error) {
      if (paths.length > 1) {
        const half = Math.ceil(paths.length / 2);
        return this.#admit(await this.#admit(before, paths.slice(0, half)), paths.slice(half));
      }
      const message = explain(error);
      if (!this.refusals.includes(message)) this.refusals = [...this.refusals, message];
      return before;
    }
  }

  /** Reading is slow, and each change builds on the last, so none may overtake another. */
  #inTurn(work: () => Promise<void>): Promise<void> {
    this.#waiting += 1;
    this.#queue = this.#queue.then(work).finally(() => {
      this.#waiting -= 1;
      if (!this.busy) this.#sent = {};
    });
    return this.#queue;
  }
}

async function read(paths: string[], kinds: Kinds): Promise<Reading> {
  return { paths, kinds, card: await backend.inspectFiles(paths, { kinds, owner: null }) };
}
